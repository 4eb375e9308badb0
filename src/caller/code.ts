import { asciiQuote } from "../argv/posix-word.js";
import { show } from "../argv/visible.js";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { writeAll } from "../items/output.js";
import type { Caller } from "./message.js";

/** zsh's parser takes quadratic time over the words of one text. */
const WORDS_PER_PARSE = 1000;

/** Hands code to the calling shell, whose `__fnsh_evaluate` runs only what has this first line. */
export function printCode(code: ByteString): Promise<void> {
  return writeAll(1, toBuffer(`#fnsh-code\n${code}\n`));
}

/** Has the calling shell run a command, which may be one of its functions. In quotes, no word is an alias or a keyword. */
export async function runInCaller(words: readonly ByteString[]): Promise<number> {
  await printCode(words.map(asciiQuote).join(" \\\n"));
  return 0;
}

export function requireCaller(caller: Caller | undefined, feature: string): Caller {
  if (!caller) throw new UsageError(`${feature} works only in a shell that has run: eval "$(fnsh init bash)" (or zsh)`);
  return caller;
}

/** The array that `--into` names, if the option is given. */
export function arrayName(name: ByteString | undefined, caller: Caller | undefined): string | undefined {
  if (name === undefined) return undefined;
  requireCaller(caller, "--into");
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new UsageError(`--into expects a variable's name, got ${show(name)}`);
  const listing = caller?.records.find((record) => record[0] === "variable" && record[1] === name)?.[3] ?? "";
  // An integer array would evaluate the results, and an associative one would pair them.
  if (/^\w+(?: -g)? -\w*[AiEFnr]/.test(listing))
    throw new UsageError(`--into needs an ordinary array, and ${name} is declared as something else`);
  return name;
}

export function printArray(name: string, entries: readonly ByteString[]): Promise<void> {
  const part = (start: number) =>
    `(\n${entries
      .slice(start, start + WORDS_PER_PARSE)
      .map(asciiQuote)
      .join("\n")}\n)`;
  const lines = [`${name}=${part(0)}`];
  for (let start = WORDS_PER_PARSE; start < entries.length; start += WORDS_PER_PARSE)
    lines.push(`builtin eval ${asciiQuote(`${name}+=${part(start)}`)}`);
  return printCode(lines.join("\n"));
}
