import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import type { TargetName } from "../../../src/argv/quote.js";
import { fromText, toBuffer } from "../../../src/base/bytes.js";
import { run, SEED, temporaryFolder } from "../../support/index.js";

export const AWKWARD = [
  ...["", " ", "a  b", "'", "''", "it's", "it's!", "'!x", "!!", "a!b", '"', `'"`, "\\", "\\\\", "a\\", "\\'", "\\!"],
  ...["\n", "a\n", "\n\n", "\\\n", "a\n^b^c", "\n^", "\n^'", "a\n!b", "a\n#b", "\t", "a\tb", "\r", "\x1b[A", "\x1b1"],
  ...["\x01", "\x03", "\x04", "\x7f", "\t'!x", "\t\n", "\xff", "\x81\x88", "\xc3", "\xc3'", "\xe2\x82", "\xed\xa0\x80"],
  ...["=", "=ls", "=1", "a==ls", "a=b:=ls", "a=~", "a=b:~", "~", "~root", "%self", "%1", "^a", "#x", "a#", "@", "-"],
  ...["{a,b}", "{}", "}", "*", "?", "[a]", "$HOME", "$$", "$(id)", "`id`", "$'a'", ";", "&", "|", ">x", "(a)", "2"],
  ...["é", "日本語", "😀", "é'\\", "\x85", "\xa0", "\u202e", "\u200b", "\ufeff", "\uf600", "\ufdd0"].map(fromText),
];

const anyByte = fc.integer({ min: 1, max: 255 }).map((byte) => String.fromCharCode(byte));
const piece = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...AWKWARD) },
  { weight: 3, arbitrary: fc.constantFrom(..."ab1=:%+,./@-_'\\!\n ") },
  anyByte,
  fc.string({ unit: "binary", maxLength: 1 }).map((text) => fromText(text.replace("\0", ""))),
);
export const anyWord = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(""));

/** The awkward words, every single byte, and `count` generated words. */
export function sampleWords(count: number) {
  const bytes = Array.from({ length: 255 }, (_, index) => String.fromCharCode(index + 1));
  return [...AWKWARD, ...bytes, ...fc.sample(anyWord, { numRuns: count, seed: SEED })];
}

export function inGroups<T>(values: readonly T[], size: number) {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, n) => values.slice(n * size, (n + 1) * size));
}

/** The real printf and not a builtin, so that the words are those that a program gets. */
export const PRINT = ["env", "printf", "%s\\0"];

/** A command that runs the file named after it, and the targets whose lines it must read. */
export const READERS: [command: string, targets: TargetName[]][] = [
  ["dash", ["sh"]],
  ["busybox sh", ["sh"]],
  ["bash", ["sh", "bash"]],
  ["zsh -f", ["sh", "zsh"]],
  ["zsh -f -o extendedglob -o rcquotes -o magicequalsubst", ["sh", "zsh"]],
  ["ksh", ["sh", "ksh"]],
  ["fish --no-config", ["fish"]],
  ["tcsh -f", ["tcsh"]],
  ["make -s -f", ["make"]],
];

/** Runs the lines, and returns the NUL-ended words that they print. */
export async function readBack(command: string, lines: readonly string[], env = {}) {
  const file = join(temporaryFolder(), "lines");
  const text = command.startsWith("make") ? ["all:", ...lines].join("\n\t") : lines.join("\n");
  writeFileSync(file, toBuffer(`${text}\n`));
  const { stdoutBytes, stderr } = await run([...command.split(" "), file], { env });
  return { words: stdoutBytes.toString("latin1").split("\0").slice(0, -1), stderr };
}
