import { closeSync, openSync, readSync, statSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import type { Log } from "../description.js";
import { type Entry, type Heading, keyOf } from "./format.js";
import { KeyCounts } from "./key-counts.js";
import { LogReader } from "./reader.js";

const CHUNK_BYTES = 64 * 1024;

/** The items that a resume passes over. The file is checked without one too, since lines will be added to it. */
export function readDone(file: ByteString, heading: Heading, resumes: Log["resumes"]): KeyCounts {
  const done = new KeyCounts();
  try {
    const stats = statSync(toBuffer(file), { throwIfNoEntry: false });
    if (!stats) return done;
    if (!stats.isFile() && resumes) throw new UsageError(`cannot resume from ${show(file)}: it is not a regular file`);
    const take = (entry: Entry): void => {
      if (resumes === "sameJob") checkSameJob(file, entry.opening, heading);
      if (resumes && entry.succeeded) done.add(keyOf(entry));
    };
    if (stats.isFile())
      readFile(file, new LogReader(show(file), take, ", so it is left as it is; give --log another file"));
  } catch (error) {
    if (error instanceof FnshError) throw error;
    throw new UsageError(`cannot read the log ${show(file)}: ${describeError(error)}`);
  }
  return done;
}

function checkSameJob(file: ByteString, { command, lambda, lambdaHash }: Heading, heading: Heading): void {
  if (command === heading.command && lambda === heading.lambda && lambdaHash === heading.lambdaHash) return;
  const other =
    command === heading.command
      ? `another lambda${typeof lambda === "string" ? `, ${show(fromText(lambda))}` : ""}`
      : `another command, ${show(fromText(command))}`;
  throw new UsageError(`${show(file)} is the log of ${other}; --resume-anyway passes over its items all the same`);
}

function readFile(file: ByteString, reader: LogReader): void {
  const descriptor = openSync(toBuffer(file), "r");
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk))
      reader.push(chunk.subarray(0, length));
    reader.end();
  } finally {
    closeSync(descriptor);
  }
}
