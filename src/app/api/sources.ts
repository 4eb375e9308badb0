import { isUtf8 } from "node:buffer";
import { constants, createReadStream } from "node:fs";
import { access, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { describeError, UsageError } from "../../base/errors.js";
import { fromExactText } from "../../base/exact-text.js";
import type { Call } from "../application.js";

export interface Source {
  /** Unknown for a pipe, which can also be read only once. */
  readonly length?: number;
  open(): AsyncIterable<Buffer>;
}

export function textSource(text: string): Source {
  const bytes = bytesOf(text);
  return { length: bytes.length, open: () => Readable.from([bytes]) };
}

export async function fileSource(name: string, call: Call): Promise<Source> {
  // This process has a /dev/stdin of its own, which is not the client's.
  if (name === "-" || name === "/dev/stdin") return { open: () => call.stdin };
  if (/^\/(dev|proc\/self)\/fd\//.test(name)) {
    throw new UsageError(`${name} is open only in your shell; pipe it in, and give - as the file`);
  }
  const path = bytesOf(resolve(call.cwd, name));
  try {
    const status = await stat(path);
    if (status.isDirectory()) throw new Error("it is a folder");
    await access(path, constants.R_OK);
    return { length: status.isFile() ? status.size : undefined, open: () => createReadStream(path) };
  } catch (error) {
    throw new UsageError(`cannot read ${JSON.stringify(name)}: ${describeError(error)}`);
  }
}

/** Anything that is neither UTF-8 nor UTF-16 with a mark, which starts with 0xFE or 0xFF, would lose characters in silence. */
export async function textIn(source: Source, label: string): Promise<string> {
  const bytes = await buffer(source.open());
  if (!/^(?:fffe|feff)$/.test(bytes.toString("hex", 0, 2)) && !isUtf8(bytes))
    throw new UsageError(`${label}: it is not UTF-8`);
  return decodeText(bytes);
}

function bytesOf(text: string): Buffer {
  return Buffer.from(fromExactText(text), "latin1");
}

/** UTF-8, or UTF-16 as PowerShell saves it. A byte order mark is dropped. */
export function decodeText(bytes: Buffer): string {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(encoding ?? "utf-8").decode(bytes);
}
