import { setTimeout as sleep } from "node:timers/promises";
import { show } from "../../argv/visible.js";
import { hintLine } from "../../base/hint.js";
import type { Guardian } from "../../system/guardian.js";
import { nameOfProcess } from "../../system/liveness.js";
import type { Attempt } from "./attempt.js";
import { HEARTBEAT_MS } from "./marker.js";
import { settling } from "./settling.js";

const POLL_MS = 40;
const MOVING_HINT =
  "the lambda moves its input: fnsh rename checks all the new names first, handles chains and swaps, and can be undone";

/** What the guardian runs if we have been killed. A target may since have been settled, and even taken by another run. */
const AFTER_OUR_DEATH = `
process.on("SIGUSR1", () => {});
const fs = require("fs");
const files = (${settling})(fs);
for (const [name, list] of Object.entries(process.env)) {
  for (const target of name.startsWith("__fnsh_targets_") ? JSON.parse(list) : []) {
    try {
      const [owner, begun] = fs.readFileSync(files.hiddenPath(target, "fnsh"), "utf8").split("\\n", 2).map(JSON.parse);
      if (owner.process[0] === Number(process.argv[1])) files.release(target, files.settleTarget(target, begun.before, false));
    } catch {}
  }
}`;

/** The tries that are under way, by the index of their item. */
export class Attempts {
  private readonly open = new Map<number, { attempt: Attempt; fault?: string; variable?: string }>();
  private readonly spareVariables: string[] = [];
  private variables = 0;
  private guardian: Guardian | undefined;
  private heartbeat: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private mayHint: boolean) {}

  /** Waits until the item has the markers of its targets. Gives the time at which the last try that it waited for began. */
  async awaitTurn(index: number, attempt: Attempt, say: (bytes: Buffer) => Promise<void>): Promise<number | undefined> {
    let since: number | undefined;
    let hasSaid = false;
    try {
      for (let rival = attempt.takeMarkers(); rival; rival = attempt.takeMarkers()) {
        const pid = rival.owner.process?.[0];
        since = rival.owner.since ?? since;
        if (pid !== undefined && pid !== process.pid && !hasSaid) {
          hasSaid = true;
          say(Buffer.from(`fnsh: waiting for process ${pid}, which is writing ${show(rival.target.given)}\n`));
        }
        await sleep(POLL_MS);
        if (this.isClosed) return undefined;
      }
      this.open.set(index, { attempt });
    } catch (error) {
      this.open.set(index, { attempt, fault: (error as Error).message });
    }
    this.heartbeat ??= setInterval(() => {
      for (const { attempt } of this.open.values()) attempt.touch();
    }, HEARTBEAT_MS).unref();
    return since;
  }

  /** Gives the fault, if the item must not run. */
  begin(index: number, guardian: Guardian | undefined): string | undefined {
    const open = this.open.get(index);
    if (!open || open.fault !== undefined) return open?.fault;
    if (!this.guardian) guardian?.runAtEnd([process.execPath, "-e", AFTER_OUR_DEATH, `${process.pid}`]);
    this.guardian = guardian;
    open.variable = this.spareVariables.pop() ?? `__fnsh_targets_${++this.variables}`;
    guardian?.setVariableSoon(open.variable, JSON.stringify(open.attempt.targets.map(({ place }) => place)));
    try {
      open.attempt.begin(guardian?.pid === undefined ? undefined : nameOfProcess(guardian.pid));
    } catch (error) {
      return (error as Error).message;
    }
    return undefined;
  }

  confirm(index: number): string | undefined {
    return this.open.get(index)?.attempt.confirm();
  }

  /** Gives the lines that say what was set aside or kept. */
  end(index: number): string {
    const { attempt, variable } = this.open.get(index) ?? {};
    if (!attempt) return "";
    this.open.delete(index);
    if (variable) this.spareVariables.push(variable);
    attempt.end();
    const hint = attempt.movesInput && this.mayHint ? hintLine(MOVING_HINT) : "";
    this.mayHint &&= !hint;
    return attempt.notes.map((note) => `fnsh: ${note}\n`).join("") + hint;
  }

  /** Once nothing runs any more. */
  close(): void {
    this.isClosed = true;
    clearInterval(this.heartbeat);
    for (const index of [...this.open.keys()]) this.end(index);
    this.guardian?.runAtEnd([]);
    this.guardian = undefined;
  }
}
