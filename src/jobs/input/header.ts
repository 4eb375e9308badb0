import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { resultsOf, type VerbEvent } from "../../verbs/events.js";

/** The header row of `--keep-header`, on its way from the input to the front of the results. */
export class KeptHeader {
  private text: ByteString | undefined;

  /** Rows are printed as they came, so those of a later file must fit the first header. */
  readonly note = (text: ByteString): void => {
    const plain = (header: ByteString): ByteString => header.replace(/"/g, "").replace(/ +/g, " ").trim().toLowerCase();
    this.text ??= text;
    if (plain(text) !== plain(this.text))
      throw new FnshError(`--keep-header needs one header for all files, and ${show(text)} is not ${show(this.text)}`);
  };

  /** A table with no rows left still has it. */
  async *before(events: AsyncIterable<VerbEvent>): AsyncGenerator<VerbEvent> {
    let isGiven = false;
    for await (const event of events) {
      if (event.kind === "results" && !isGiven) yield* this.asResults();
      isGiven ||= event.kind === "results";
      yield event;
    }
    if (!isGiven) yield* this.asResults();
  }

  private asResults(): VerbEvent[] {
    return this.text === undefined ? [] : [resultsOf([this.text])];
  }
}
