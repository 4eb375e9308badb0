import { closeSync, openSync, readSync, statSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText, toBuffer, toText } from "../../base/bytes.js";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import type { Log } from "../description.js";
import { type Entry, type Heading, isEntry, keyOf, VERSION } from "./format.js";
import { KeyCounts } from "./key-counts.js";

const CHUNK_BYTES = 64 * 1024;
/** Longer than any line of a log. */
const MAX_LINE_BYTES = 1024 * 1024;
const OPENING = `{"version":${VERSION},"command":"`;
/** A byte-order mark, or the zeros that a power cut leaves where data never reached the disk. */
const DEBRIS = /^(?:\xef\xbb\xbf)?\0*/;

/** The items that a resume passes over. The file is checked without one too, since lines will be added to it. */
export function readDone(file: ByteString, heading: Heading, resumes: Log["resumes"]): KeyCounts {
  const done = new KeyCounts();
  try {
    const stats = statSync(toBuffer(file), { throwIfNoEntry: false });
    if (!stats) return done;
    if (!stats.isFile() && resumes) throw new UsageError(`cannot resume from ${show(file)}: it is not a regular file`);
    for (const entry of stats.isFile() ? readEntries(file) : []) {
      if (!resumes) continue;
      if (resumes === "sameJob") checkSameJob(file, entry, heading);
      if (entry.succeeded) done.add(keyOf(entry));
    }
  } catch (error) {
    if (error instanceof FnshError) throw error;
    throw new UsageError(`cannot read the log ${show(file)}: ${describeError(error)}`);
  }
  return done;
}

function checkSameJob(file: ByteString, { command, lambda, lambdaHash }: Entry, heading: Heading): void {
  if (command === heading.command && lambda === heading.lambda && lambdaHash === heading.lambdaHash) return;
  const other =
    command === heading.command
      ? `another lambda${typeof lambda === "string" ? `, ${show(fromText(lambda))}` : ""}`
      : `another command, ${show(fromText(command))}`;
  throw new UsageError(`${show(file)} is the log of ${other}; --resume-anyway passes over its items all the same`);
}

/** Once the file has shown itself to be a log, a damaged line costs only that its item runs again. */
function* readEntries(file: ByteString): Generator<Entry> {
  let isLog = false;
  for (const saved of readLines(file)) {
    const line = toText(saved.replace(DEBRIS, "")).trim();
    const value = parseObject(line);
    if (typeof value?.version === "number" && value.version > VERSION && "command" in value)
      throw new UsageError(
        `the log ${show(file)} has version ${value.version}, and this fnsh knows only version ${VERSION}`,
      );
    if (value && isEntry(value)) {
      isLog = true;
      yield value;
    } else if (!isLog && (value || !OPENING.startsWith(line.slice(0, OPENING.length))))
      throw new UsageError(`${show(file)} is not a job log, so it is left as it is; give --log another file`);
  }
}

function parseObject(line: string): Record<string, unknown> | undefined {
  try {
    return line.startsWith("{") ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

function* readLines(file: ByteString): Generator<ByteString> {
  const descriptor = openSync(toBuffer(file), "r");
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let rest = "";
  try {
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
      const lines = (rest + chunk.toString("latin1", 0, length)).split("\n");
      rest = lines[lines.length - 1].length > MAX_LINE_BYTES ? "" : (lines.pop() as string);
      yield* lines;
    }
    yield rest;
  } finally {
    closeSync(descriptor);
  }
}
