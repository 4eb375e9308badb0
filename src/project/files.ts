import { closeSync, constants, fstatSync, openSync, readSync, statSync } from "node:fs";
import type { ByteString } from "../base/bytes.js";
import { toBuffer } from "../base/bytes.js";
import { FnshError, UsageError } from "../base/errors.js";

const MAX_FILE_BYTES = 1024 * 1024;

/** What a shell would lose or misread. Mending it would load other bytes than the signed ones. */
const FLAWS: readonly (readonly [RegExp, string])[] = [
  [/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, "it starts with a byte-order mark: save it as plain UTF-8"],
  [/\0/, "it holds a NUL byte, which a shell cannot load"],
  [/^[^\n]*\r\n/, "its lines end in CR LF: save it with LF"],
];

/** The file that a command's operands name: a file, or the project file of a folder, by default this one. */
export function projectFile(operands: readonly ByteString[]): ByteString {
  if (operands.length > 1) throw new UsageError(`expected one file or folder, got ${operands.length}`);
  const [path] = operands;
  if (path === undefined) return ".fnsh.sh";
  return isFolder(path) && !/(^|\/)\.fnsh\.sh$/.test(path) ? `${path.replace(/\/$/, "")}/.fnsh.sh` : path;
}

/** Reads shell code once, so that what is checked is what is used. */
export function readCode(descriptor: number): Buffer {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES);
  let length = 0;
  for (let count = -1; count !== 0 && length < buffer.length; length += count)
    count = readSync(descriptor, buffer, length, buffer.length - length, length);
  const text = buffer.toString("latin1", 0, length);
  const flaw = FLAWS.find(([pattern]) => pattern.test(text));
  if (flaw) throw new FnshError(flaw[1]);
  return buffer.subarray(0, length);
}

/** Opens a small, regular file for `use`. A named pipe is refused without waiting for its writer. */
export function withFile<T>(path: ByteString, subject: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(toBuffer(path), constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  try {
    const status = fstatSync(descriptor);
    if (!status.isFile()) throw new FnshError(`${subject} is not a regular file`);
    if (status.size > MAX_FILE_BYTES) throw new FnshError(`${subject} is larger than the limit of 1 MiB`);
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function isFolder(path: ByteString): boolean {
  try {
    return statSync(toBuffer(path)).isDirectory();
  } catch {
    // Opening it gives the reason.
    return false;
  }
}
