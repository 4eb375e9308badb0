import type { VerbContext, VerbEvent } from "../../verbs/events.js";
import { verbInParts } from "../../verbs/parts.js";
import type { VerbName } from "../../verbs/table.js";
import type { Tracking } from "../tracking/track.js";
import type { Division } from "./division.js";
import type { Helpers } from "./helpers.js";
import { RangeFeed } from "./range-feed.js";
import type { Ranges } from "./ranges.js";
import type { StartDecision } from "./start-decision.js";

/** With so many of its own ahead, a helper has more than twice the usual time for a range before that is due. */
const CLAIMS_AHEAD = 2;

export interface Sharing extends Pick<StartDecision, "decide"> {
  startHelpers(): void;
  /** Told where the reading has stopped. */
  onEnd(position: number): void;
}

/**
 * Goes through the file in order, as a single thread would, and passes over each range for which a helper's part is
 * ready and fits. It reads all others itself, so every failure, message and line number is its own, and it never waits.
 */
export class MainThread implements Division {
  readonly feed: RangeFeed;
  private readonly own: number[] = [];

  constructor(
    private readonly verb: VerbName,
    private readonly ranges: Ranges,
    private readonly helpers: Helpers,
    private readonly sharing: Sharing,
  ) {
    this.feed = new RangeFeed(ranges.layout.terminator);
  }

  async *apply(context: VerbContext, _: VerbEvent[], tracking: Tracking | undefined): AsyncGenerator<VerbEvent> {
    const { feed, ranges, helpers } = this;
    const verb = verbInParts(this.verb, context);
    feed.connect(context.blocks);
    const first = ranges.startOf(0);
    let decided: ReturnType<Sharing["decide"]>;
    try {
      for (let number = 0; ; number++) {
        const start = first + feed.bytes;
        const isLast = number === ranges.count - 1 || decided === "stayAlone";
        const report = this.isOwn(number) || isLast ? undefined : await helpers.reportFor(number);
        if (report?.part?.start === start && feed.isBetweenRecords) {
          feed.passOver(report.part);
          helpers.used++;
          const event = verb.merge(report.output, report.part.table);
          if (event) yield event;
          await tracking?.countDone(report.part.items, report.part.bytes);
        } else {
          const chunks = ranges.chunksOf({ start, end: isLast ? Infinity : ranges.startOf(number + 1) });
          yield* verb.read({ ...context, blocks: feed.blocksOf(chunks, isLast) });
        }
        helpers.claims.finish(number);
        if (isLast) break;
        if (decided) continue;
        decided = this.sharing.decide(ranges.count - number - 1);
        if (decided === "share") this.sharing.startHelpers();
      }
    } finally {
      helpers.close();
      await feed.close();
      this.sharing.onEnd(first + feed.bytes);
    }
    yield* verb.finish?.() ?? [];
  }

  private isOwn(number: number): boolean {
    const { own, helpers } = this;
    if (helpers.takeAll) return number === 0;
    while (own.length <= CLAIMS_AHEAD) own.push(helpers.claims.claim());
    return own[0] === number && own.shift() === number;
  }
}
