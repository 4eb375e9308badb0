import type { ByteString } from "../base/bytes.js";
import { fish } from "./targets/fish.js";
import { make } from "./targets/make.js";
import { type PosixShell, plainLine, quoteWord } from "./targets/posix.js";
import { type Target, Unquotable } from "./targets/target.js";
import { tcsh } from "./targets/tcsh.js";
import { bat, cmd, powershell, windows } from "./targets/windows/target.js";
import { wordByWord } from "./targets/words.js";

const TARGETS = {
  sh: posix("sh"),
  bash: posix("bash"),
  zsh: posix("zsh"),
  ksh: posix("ksh"),
  fish,
  tcsh,
  make,
  windows,
  cmd,
  bat,
  powershell,
};

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as readonly TargetName[];

/** A line that gives back exactly these words. Each further target quotes the line so far as one word. */
export function quoteWords(words: readonly ByteString[], targets: readonly TargetName[] = ["sh"]): ByteString {
  const [first = "sh", ...further] = targets;
  return further.reduce((line, name) => lineFor(name, [line], true), lineFor(first, words, false));
}

function lineFor(name: TargetName, words: readonly ByteString[], isNested: boolean): ByteString {
  try {
    const target: Target = TARGETS[name];
    return isNested && target.argument ? target.argument(words[0]) : target.line(words);
  } catch (error) {
    if (error instanceof Unquotable) {
      const what = isNested ? "the line so far" : `word ${error.word + 1}`;
      error.message = `cannot quote ${what} for ${name}, at byte ${error.offset + 1}: ${error.reason}`;
    }
    throw error;
  }
}

function posix(shell: PosixShell): Target {
  const quoted = wordByWord((word, isFirst) => quoteWord(word, isFirst, shell));
  return { line: (words) => plainLine(words) ?? quoted.line(words) };
}
