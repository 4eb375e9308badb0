import type { VerbContext, VerbEvent } from "../../verbs/events.js";
import type { Tracking } from "../tracking/track.js";
import type { RangeFeed } from "./range-feed.js";

/** One thread's side of a run whose file is read in ranges. */
export interface Division {
  readonly feed: RangeFeed;
  /** In place of the verb. `asides` are the hints and notices that the run has yet to give out. */
  apply(context: VerbContext, asides: VerbEvent[], tracking: Tracking | undefined): AsyncGenerator<VerbEvent>;
}
