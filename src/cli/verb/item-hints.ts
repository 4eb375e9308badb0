import { closeSync, fstatSync, openSync, readFileSync, readSync, type Stats, statSync, writeSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { hintLine } from "../../base/hint.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { writeAll } from "../../items/output.js";
import type { Request } from "../../jobs/options/describe.js";
import { optionsOfVerb } from "../../jobs/options/table.js";
import type { Run } from "../../jobs/run.js";

type Slip = (items: readonly ByteString[], request: Request) => string | undefined;

/** One row a slip. The first that applies gives the hint. */
const SLIPS: readonly Slip[] = [lateOption, listSeparator, flagsForItems, fileForBlocks];

/** Points out a slip among the items of a command line. Throws if the user, when asked, does not want the run. */
export async function hintAtItems(items: readonly ByteString[], request: Request, run: Run): Promise<void> {
  const hint = SLIPS.map((slip) => slip(items, request)).find(Boolean);
  if (!hint) return;
  await writeAll(2, Buffer.from(hintLine(hint)));
  const preview = items.find((item) => /^--(?:dry-run|explain)$/.test(item) && isStrayOption(item, request));
  if (!preview || request.action !== "run" || !canAsk() || !(await run.hasEffects())) return;
  if (!confirm(`fnsh: ${preview} is an item here, so the lambda will really run. Go on? [y/N] `))
    throw new FnshError("nothing was run");
}

function lateOption(items: readonly ByteString[], request: Request): string | undefined {
  const option = items.find((item) => isStrayOption(item, request));
  return option && `${show(option)} is an item here: put options before the lambda, or -- before the items`;
}

function listSeparator(items: readonly ByteString[]): string | undefined {
  const separator = items.find((item) => /^::::?$/.test(item) && !statOf(item));
  return separator && `${separator} is an item here: items follow the lambda directly, and --cross FILE adds a list`;
}

function flagsForItems(items: readonly ByteString[], { verb }: Request): string | undefined {
  if (verb === "pipe" || !items.every((item) => /^-[^\d.]/.test(item) && !statOf(item))) return undefined;
  if (!fstatSync(0).isFIFO()) return undefined;
  return `${show(items[0])} is an item here, so the pipe gives none: quote a command with its flags, as in 'rm -f'`;
}

function fileForBlocks(items: readonly ByteString[], { input }: Request): string | undefined {
  const file = input.grouping?.by === "bytes" ? items.find((item) => statOf(item)?.isFile()) : undefined;
  return file && `--pipe sends the name, and not what the file holds: put --from ${show(file)} before the lambda`;
}

/** `-0` is a number. */
function isStrayOption(item: ByteString, { verb }: Request): boolean {
  if (!/^-\D/.test(item)) return false;
  const isOption = optionsOfVerb(verb).some(({ name, short, value }) => {
    if (item === `--${name}` || (short && item === `-${short}`)) return true;
    return value && (item.startsWith(`--${name}=`) || /^-(.)(?:\d+|auto)$/.exec(item)?.[1] === (short ?? ""));
  });
  return (isOption || item === "--help") && !statOf(item);
}

function statOf(path: ByteString): Stats | undefined {
  try {
    return statSync(toBuffer(path));
  } catch {
    return undefined;
  }
}

/** A job in the background would be stopped by reading the terminal. Only Linux tells us. */
function canAsk(): boolean {
  if (!hasControllingTerminal()) return false;
  if (!statOf("/proc/self/stat")) return true;
  const stat = readFileSync("/proc/self/stat", "latin1");
  const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return group === foreground;
}

function confirm(question: string): boolean {
  const terminal = openSync("/dev/tty", "r+");
  try {
    writeSync(terminal, question);
    const answer = Buffer.alloc(1024);
    return /^y(?:es)?$/i.test(answer.toString("latin1", 0, readSync(terminal, answer)).trim());
  } finally {
    closeSync(terminal);
  }
}
