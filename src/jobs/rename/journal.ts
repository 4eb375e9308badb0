import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { fromExactText, toExactText } from "../../base/exact-text.js";
import type { Step } from "./steps.js";

// A journal is a line of progress, a line of JSON, and then each step as three fields that end in NUL: index, from, to.
// The progress is rewritten in place: the number of steps that are done, in ten digits, and a character for `twoCalls`.

const VERSION = 1;
const DIGITS = 10;
const NO_PROGRESS = `${"0".repeat(DIGITS)} \n`;
const STEPS_AT_ONCE = 4096;
const USUAL_HEAD_BYTES = 4096;

/** Set while a step is taking two calls: ">" on the way forward, "<" on the way back. */
export type TwoCalls = " " | ">" | "<";

export interface Head {
  /** The folder in which the rename ran, by each path that it had meanwhile. */
  readonly folders: readonly ByteString[];
  readonly stepCount: number;
  /** The steps before this one are done, and those after it are not. Only the disk knows about this one. */
  readonly done: number;
  readonly twoCalls: TwoCalls;
}

/** An open journal, whose progress is kept up to date. */
export class Journal {
  done: number;
  private readonly descriptor: number;
  private readonly progress = toBuffer(NO_PROGRESS);

  constructor(
    readonly path: ByteString,
    done: number,
  ) {
    this.done = done;
    this.descriptor = openSync(toBuffer(path), "r+");
  }

  /** Either all of it is on the disk, or none. */
  static create(path: ByteString, folders: readonly ByteString[], steps: readonly Step[]): Journal {
    const draft = toBuffer(`${path}.new`);
    const descriptor = openSync(draft, "w", 0o600);
    try {
      const head = JSON.stringify({ version: VERSION, folders: folders.map(toExactText), steps: steps.length });
      writeFileSync(descriptor, `${NO_PROGRESS}${head}\n`);
      for (let first = 0; first < steps.length; first += STEPS_AT_ONCE) {
        const records = steps
          .slice(first, first + STEPS_AT_ONCE)
          .map(({ index, from, to }) => `${index}\0${from}\0${to}\0`);
        writeFileSync(descriptor, records.join(""), "latin1");
      }
      fsyncSync(descriptor);
      renameSync(draft, toBuffer(path));
    } finally {
      closeSync(descriptor);
      rmSync(draft, { force: true });
    }
    return new Journal(path, 0);
  }

  record(done: number, twoCalls: TwoCalls = " "): void {
    this.done = done;
    this.progress[DIGITS] = twoCalls.charCodeAt(0);
    for (let at = DIGITS - 1, rest = done; at >= 0; at--, rest = Math.floor(rest / 10))
      this.progress[at] = 0x30 + (rest % 10);
    writeSync(this.descriptor, this.progress, 0, DIGITS + 1, 0);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Nothing, if the file is no journal. Every version starts with the same two lines. */
export function readHead(path: ByteString): (Head & { readonly version: number }) | undefined {
  try {
    const [, done, twoCalls, json] = /^(\d{10})([ <>])\n([^\n]*)\n/.exec(readStart(path)) ?? [];
    const { version, folders, steps } = JSON.parse(json);
    const head = { version, folders: folders.map(fromExactText), stepCount: steps };
    return { ...head, done: Number(done), twoCalls: twoCalls as TwoCalls };
  } catch {
    return undefined;
  }
}

export function readSteps(path: ByteString): Step[] {
  const head = readHead(path);
  if (head && head.version > VERSION) throw new FnshError(`it has version ${head.version}, which needs a newer fnsh`);
  const bytes = readFileSync(toBuffer(path));
  let at = bytes.indexOf(10, DIGITS + 2) + 1;
  const field = (): ByteString => {
    const [start, end] = [at, bytes.indexOf(0, at)];
    if (end < 0) throw new FnshError("it is damaged");
    at = end + 1;
    return bytes.toString("latin1", start, end);
  };
  const steps: Step[] = [];
  while (at < bytes.length) steps.push({ index: Number(field()), from: field(), to: field() });
  if (head?.stepCount !== steps.length || head.done > steps.length) throw new FnshError("it is damaged");
  return steps;
}

/** At least the first two lines. */
function readStart(path: ByteString): string {
  const descriptor = openSync(toBuffer(path), "r");
  try {
    for (let size = USUAL_HEAD_BYTES; ; size *= 16) {
      const bytes = Buffer.allocUnsafe(size);
      const start = bytes.subarray(0, readSync(descriptor, bytes, 0, size, 0));
      const end = start.indexOf(10, DIGITS + 2);
      if (end >= 0 || start.length < size) return start.toString("utf8", 0, end + 1);
    }
  } finally {
    closeSync(descriptor);
  }
}
