import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { type Entry, type Opening, VERSION } from "./format.js";
import { entryOf, parseObject, UsualLines } from "./line.js";

/** A longer string would be left to the slow collector. */
const PIECE_BYTES = 64 * 1024;
/** Longer than any line of a log. */
const MAX_LINE_BYTES = 1024 * 1024;
const OPENING = `{"version":${VERSION},"command":"`;
/** A byte-order mark, or the zeros that a power cut leaves where data never reached the disk. */
const DEBRIS = /^(?:\xef\xbb\xbf)?\0*/;

/** Makes entries of a log's bytes. An entry's strings may be slices, which keep their whole piece of the log alive. */
export class LogReader {
  /** Lines that could not be read. An unfinished last one is not among them, since it may be on its way. */
  damaged = 0;
  /** Of the last line that took the slow way. With one, the file has shown itself to be a log. */
  private opening: Opening | undefined;
  private rest = "";
  private readonly usual = new UsualLines();

  /** `advice` ends the message for a file that is no log. */
  constructor(
    private readonly name: string,
    private readonly take: (entry: Entry) => void,
    private readonly advice = "",
  ) {}

  push(chunk: Buffer): void {
    for (let from = 0; from < chunk.length; from += PIECE_BYTES)
      this.readLines(this.rest + chunk.toString("latin1", from, from + PIECE_BYTES));
  }

  end(): void {
    this.readUnusual(this.rest);
  }

  private readLines(text: ByteString): void {
    const { usual } = this;
    let start = 0;
    for (;;) {
      const entry = usual.read(text, start);
      if (entry) {
        this.take(entry);
        start = usual.end;
        continue;
      }
      let end = text.indexOf("\n", start);
      if (end < 0 && text.length - start <= MAX_LINE_BYTES) break;
      if (end < 0) end = text.length;
      if (!this.readUnusual(text.slice(start, end))) this.damaged++;
      start = end + 1;
    }
    this.rest = text.slice(start);
  }

  /** Says whether the line is sound. Once the file has shown itself to be a log, a damaged line costs only its item. */
  private readUnusual(saved: ByteString): boolean {
    const line = (saved.startsWith("{") ? saved : saved.replace(DEBRIS, "")).trim();
    const fields = parseObject(line);
    if (typeof fields?.version === "number" && fields.version > VERSION && "command" in fields)
      throw new UsageError(
        `the log ${this.name} has version ${fields.version}, and this fnsh knows only version ${VERSION}`,
      );
    const entry = fields && entryOf(fields, this.opening);
    if (entry) {
      if (entry.opening !== this.opening) this.usual.learn(line);
      this.opening = entry.opening;
      this.take(entry);
    } else if (!this.opening && (fields || !OPENING.startsWith(line.slice(0, OPENING.length))))
      throw new UsageError(`${this.name} is not a job log${this.advice}`);
    return entry !== undefined || line === "";
  }
}
