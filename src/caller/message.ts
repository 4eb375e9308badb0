import { closeSync, readFileSync } from "node:fs";
import type { ByteString } from "../base/bytes.js";
import { FnshError, UsageError } from "../base/errors.js";

/** The shell that called us through the functions of `init`. */
export interface Caller {
  readonly dialect: "bash" | "zsh";
  readonly program: ByteString;
  readonly records: readonly CallerRecord[];
}

/** `value` is a thing's plain text, where the shell has it, and `listing` is how the shell prints the thing. */
export type CallerRecord = readonly [kind: string, name: ByteString, value: ByteString, listing: ByteString];

const VERSION = "1";

/** Reads what `__fnsh_describe` wrote to the pipe at `path`. */
export function readCallerMessage(path: ByteString): { caller: Caller; args: ByteString[] } {
  const descriptor = Number(/\/fd\/(\d+)$/.exec(path)?.[1]);
  const fields = readFileSync(Number.isNaN(descriptor) ? path : descriptor, "latin1").split("\0");
  if (descriptor > 2) closeSync(descriptor);
  const [dialect, version, program] = fields;
  if ((dialect !== "bash" && dialect !== "zsh") || version !== VERSION) {
    throw new FnshError("this shell was set up by another version of fnsh: run fnsh init again");
  }
  const records: CallerRecord[] = [];
  let at = 4;
  for (; at < fields.length && fields[at] !== "arguments"; at += 4)
    records.push([fields[at], fields[at + 1], fields[at + 2], fields[at + 3]]);
  const args = fields.slice(at + 2, -1);
  const count = /^\d+$/.test(fields[at + 1] ?? "") ? Number(fields[at + 1]) : Infinity;
  if (args.length < count || at + 2 >= fields.length) throw new FnshError("the calling shell's message was cut short");
  if (args.length > count) throw new UsageError("an argument holds a NUL byte, which no item can");
  return { caller: { dialect, program, records }, args };
}
