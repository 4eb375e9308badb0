import { type ByteString, toBuffer } from "../../base/bytes.js";
import type { OnRecord } from "../bad-records.js";
import { hasNames, hasRealNames } from "./header.js";

export interface CommentOptions {
  readonly names: readonly string[];
  readonly lineEnd: RegExp;
  /** What may stand between fields. With none, they are words. */
  readonly separators: readonly ByteString[];
  /** A comment leaves no empty line in its place. */
  readonly closesUp?: boolean;
  readonly onDoubt?: OnRecord;
}

/** Past this, what is held is judged as if the input had ended. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

/**
 * Empties the lines that start with `#` at the top of a table, but for one that is its header. That is done on the text,
 * since a comment need not be well-formed CSV, and line numbers stay as they were.
 */
export async function* withoutLeadingComments(
  chunks: AsyncIterable<Buffer>,
  options: CommentOptions,
): AsyncGenerator<Buffer> {
  let top: TableTop | undefined = new TableTop(options);
  for await (const chunk of chunks) {
    if (!top) {
      yield chunk;
      continue;
    }
    const text = top.add(chunk.toString("latin1"));
    if (top.isSettled) top = undefined;
    if (text) yield toBuffer(text);
  }
  if (top) yield toBuffer(top.end());
}

interface Line {
  readonly text: ByteString;
  readonly end: ByteString;
}

/** Holds the `#` lines until the first row without one shows whether the header was among them. */
class TableTop {
  isSettled = false;
  private held: Line[] = [];
  private heldBytes = 0;
  private unfinished = "";
  /** Of the first that is held. */
  private line = 1;
  private lastEnd = "";
  private readonly lineEnd: RegExp;

  constructor(private readonly options: CommentOptions) {
    this.lineEnd = new RegExp(options.lineEnd, "g");
  }

  /** Returns the text that can be passed on. */
  add(piece: ByteString): ByteString {
    const text = this.unfinished + piece;
    let passed = "";
    let from = 0;
    this.lineEnd.lastIndex = Math.max(0, this.unfinished.length - 1);
    for (let match = this.lineEnd.exec(text); match; match = this.lineEnd.exec(text)) {
      const line = { text: text.slice(from, match.index), end: match[0] };
      const isBlank = /^[ \t\r]*$/.test(line.text);
      if (!isBlank && this.isRow(line.text)) return passed + this.settle(line.text) + text.slice(from);
      from = this.lineEnd.lastIndex;
      if (isBlank && this.held.length === 0) passed += this.passBlank(line);
      else this.held.push(line);
      this.heldBytes += line.text.length + line.end.length;
      if (this.heldBytes > MAX_HELD_BYTES) passed += this.makeRoom();
      if (this.isSettled) return passed + text.slice(from);
    }
    this.unfinished = text.slice(from);
    const isPlain = this.held.length === 0 && /^[^#\s]/.test(this.unfinished);
    return isPlain || this.unfinished.length > MAX_HELD_BYTES
      ? passed + this.settle(undefined) + this.unfinished
      : passed;
  }

  end(): ByteString {
    const { unfinished: text } = this;
    if (text.startsWith("#")) this.held.push({ text, end: "" });
    return text.startsWith("#") ? this.settle(undefined) : this.settle(text.trim() ? text : undefined) + text;
  }

  private passBlank({ text, end }: Line): ByteString {
    if (text + end !== "\n" || this.lastEnd !== "\r") this.line++;
    this.lastEnd = end;
    return text + end;
  }

  /** Under a header such as `#id,name`, rows may start with `#` too, and a slow source must not be held up. */
  private isRow(text: ByteString): boolean {
    if (!text.startsWith("#")) return true;
    const above = this.held.at(-1)?.text;
    if (!above || !/^#[^#\s]/.test(text) || !this.hasNames(above) || this.hasNames(text)) return false;
    const [titles, fields] = this.cutAlike(above, text);
    return fields.length > 1 && fields.length === titles.length && !this.isProse(above, titles, fields);
  }

  private makeRoom(): ByteString {
    const hasHeader = this.findHeader(undefined) >= 0;
    const text = this.settle(undefined);
    this.isSettled = hasHeader;
    this.held = [];
    this.heldBytes = 0;
    return text;
  }

  private settle(row: ByteString | undefined): ByteString {
    this.isSettled = true;
    const header = this.findHeader(row);
    const isKept = (text: ByteString, at: number): boolean =>
      header >= 0 && (at === header || (at > header && !/^#[#\s]/.test(text)));
    return this.held
      .map(({ text, end }, at) => (isKept(text, at) ? text + end : this.options.closesUp ? "" : end))
      .join("");
  }

  /** Its place among the held lines, or -1. */
  private findHeader(row: ByteString | undefined): number {
    if (row !== undefined && this.hasNames(row)) return -1;
    const last = this.held.findLastIndex(({ text }) => text.startsWith("#"));
    const lines = this.held.flatMap(({ text }, at) => {
      if (!text.startsWith("#")) return [];
      const [titles, fields] = this.cutAlike(text, row ?? text);
      // Among words, a `#` on its own may be only the mark of the comment.
      const marks = this.options.separators.length === 0 && titles[0] === "#" ? 1 : 0;
      const isEven = fields.length === titles.length || fields.length === titles.length - marks;
      return [
        {
          at,
          titles,
          fields,
          isEven,
          isNamed: this.hasNames(text),
          isProse: this.isProse(text, titles, row === undefined ? [] : fields),
        },
      ];
    });
    const header =
      lines.find(({ isNamed, isProse, isEven }) => isNamed && isEven && !isProse) ??
      lines.findLast(({ isNamed, isEven }) => isNamed && isEven) ??
      lines.find(({ isNamed, isProse, fields }) => isNamed && (!isProse || fields.length > 1)) ??
      // With no names to go by, the header has the shape of the row below it.
      lines.find(({ isProse, isEven }) => isEven && !isProse) ??
      lines.find(({ at, titles, fields, isProse, isEven }) => {
        const fits = isEven || (!isProse && titles.length > 1);
        return at === last && row !== undefined && fits && fields.some((field) => /^[-+]?[\d.,]*$/.test(field));
      });
    const [only] = lines;
    const mayBeHeader =
      lines.length === 1 &&
      row !== undefined &&
      only.fields.length > 1 &&
      (only.isEven || (!only.isProse && only.titles.length > only.fields.length));
    if (!header && mayBeHeader && !hasRealNames(this.options.names))
      this.options.onDoubt?.(
        this.line,
        "is passed over as a comment; if it is the header, name its columns: '|a b| …'",
      );
    return header?.at ?? -1;
  }

  private isProse(text: ByteString, fields: readonly ByteString[], row: readonly ByteString[]): boolean {
    if (text.startsWith("##") || text.trim() === "#") return true;
    if (this.options.separators.length === 0) return /^#\s/.test(text) && !/\S(?: {2}|\t)/.test(text);
    const isSpaced = (field: ByteString): boolean => field.startsWith(" ");
    return fields.length === 1 ? text.includes(" ") : fields.some(isSpaced) && !row.some(isSpaced);
  }

  private hasNames(text: ByteString): boolean {
    const { names, separators } = this.options;
    return (
      hasRealNames(names) &&
      this.cuts(text).some((fields) => hasNames({ text, fields, line: 0, areWords: separators.length === 0 }, names))
    );
  }

  /** Both lines' fields, by the separator that makes the most of the row, or else of the other line. */
  private cutAlike(line: ByteString, row: ByteString): [ByteString[], ByteString[]] {
    const ofLine = this.cuts(line);
    const pairs = this.cuts(row).map((fields, at): [ByteString[], ByteString[]] => [ofLine[at], fields]);
    const evenness = ([titles, fields]: ByteString[][]): number =>
      Number(titles.length === fields.length && fields.length > 1);
    return pairs.sort((a, b) => evenness(b) - evenness(a) || b[1].length - a[1].length || b[0].length - a[0].length)[0];
  }

  private cuts(text: ByteString): ByteString[][] {
    const { separators } = this.options;
    if (separators.length === 0) return [text.match(/[^ \t\r\n]+/g) ?? []];
    // Only CSV has several, and it has quotes.
    const plain = separators.length > 1 ? text.replace(/"[^"]*"/g, (quoted) => quoted.replace(/[",;\t]/g, "")) : text;
    return separators.map((separator) => plain.replace(/\r$/, "").split(separator));
  }
}
