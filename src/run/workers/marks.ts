/** A mark's letter, as the scripts in shell/worker/ print it, and what it says. */
const MARK_KINDS = {
  R: "ready",
  Q: "readyOnStderr",
  D: "wantsStdin",
  I: "itemEnded",
  E: "batchEnded",
  B: "remoteBegan",
  X: "remoteExited",
  W: "wantsFile",
  S: "fileBegan",
  F: "fileEnded",
  C: "stepsEnded",
} as const;

export type MarkKind = (typeof MARK_KINDS)[keyof typeof MARK_KINDS];

const KINDS_BY_BYTE = new Map(Object.entries(MARK_KINDS).map(([letter, kind]) => [letter.charCodeAt(0), kind]));

export interface MarkListener {
  text(bytes: Buffer, start: number, end: number): void;
  mark(kind: MarkKind, value: number): void;
}

/** A control byte that text rarely holds, so that output is rarely held back as the possible start of a mark. */
const MARK_START = 0x1e;
const NEWLINE = 0x0a;
const LONGEST_MESSAGE = 16;

/** The mark as a word of shell code. */
export function markWord(secret: string): string {
  return `${String.fromCharCode(MARK_START)}\\${secret}`;
}

/** Separates a worker's messages, each a mark, a letter and a number on a line, from what its lambda prints. */
export class MarkScanner {
  private readonly mark: Buffer;
  private held: Buffer | undefined;

  constructor(
    secret: string,
    private readonly listener: MarkListener,
  ) {
    this.mark = Buffer.from(String.fromCharCode(MARK_START) + secret, "latin1");
  }

  scan(chunk: Buffer): void {
    const bytes = this.held ? Buffer.concat([this.held, chunk]) : chunk;
    this.held = undefined;
    let at = 0;
    for (let found = bytes.indexOf(this.mark); found >= 0; found = bytes.indexOf(this.mark, at)) {
      if (found > at) this.listener.text(bytes, at, found);
      const kindAt = found + this.mark.length;
      let value = 0;
      let end = kindAt + 1;
      for (; end < bytes.length && bytes[end] !== NEWLINE && end < kindAt + LONGEST_MESSAGE; end++)
        value = value * 10 + (bytes[end] & 15);
      if (end >= bytes.length) {
        this.held = Buffer.from(bytes.subarray(found));
        return;
      }
      at = end + 1;
      const kind = KINDS_BY_BYTE.get(bytes[kindAt]);
      if (kind) this.listener.mark(kind, value);
    }
    const end = this.startOfPartialMark(bytes, at);
    if (end < bytes.length) this.held = Buffer.from(bytes.subarray(end));
    if (end > at) this.listener.text(bytes, at, end);
  }

  /** At the end of the stream, what looked like the start of a mark was output after all. */
  finish(): void {
    const { held } = this;
    this.held = undefined;
    if (held && held.length < this.mark.length) this.listener.text(held, 0, held.length);
  }

  private startOfPartialMark(bytes: Buffer, from: number): number {
    for (let at = Math.max(from, bytes.length - this.mark.length + 1); at < bytes.length; at++) {
      if (bytes[at] === MARK_START && this.mark.compare(bytes, at, bytes.length, 0, bytes.length - at) === 0) return at;
    }
    return bytes.length;
  }
}
