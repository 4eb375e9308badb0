import { STDERR } from "../run/events.js";
import type { Policy } from "../run/policy.js";
import type { VerbEvent } from "../verbs/events.js";

/** Watches a run's events for failures: they give its exit status, and may end it. */
export class RunStatus {
  /** So far: that of the last failure in input order, or 1 for a verb's no. */
  value = 0;
  private lastFailed = 0;

  constructor(private readonly policy: Policy) {}

  /** Passes on what becomes of the items' keys under `--by`, and tells whether the groups may run. */
  async *followKeys(events: AsyncIterable<VerbEvent>): AsyncGenerator<VerbEvent, boolean> {
    for await (const event of events) {
      yield event;
      if (event.kind !== "failure") continue;
      this.value = event.status;
      this.policy.countFailure("happened");
      if (yield* this.endsAfterFailure()) return false;
    }
    return true;
  }

  /** Passes on a verb's events. Workers that stop by themselves still owe us the items that had finished. */
  async *follow(events: AsyncIterable<VerbEvent>, stopsByItself: boolean): AsyncGenerator<VerbEvent> {
    for await (const event of events) {
      if (event.kind === "no") this.value ||= 1;
      if (event.kind !== "failure") {
        yield event;
        continue;
      }
      if (event.item.index >= this.lastFailed) [this.value, this.lastFailed] = [event.status, event.item.index];
      yield this.policy.failsFast ? { ...event, endsRun: true } : event;
      if (!stopsByItself && (yield* this.endsAfterFailure())) return;
    }
  }

  private *endsAfterFailure(): Generator<VerbEvent, boolean> {
    const consequence = this.policy.countFailure("reported");
    if (consequence === "drain") yield { kind: "output", stream: STDERR, bytes: this.policy.notice };
    return consequence !== "none";
  }
}
