import fc from "fast-check";
import { expect, test } from "vitest";
import { splitWords } from "../../src/argv/split/words.js";
import { fromText } from "../../src/base/bytes.js";
import { needs, SEED } from "../support/index.js";
import { readBack } from "./quote/support.js";

test.each<[string, string[]]>([
  [" \t\n", []],
  ["a\rb\fc \xa0", ["a\rb\fc", "\xa0"]],
  ["a|b ; #c >d * ~ $x `e f` $(g)", ["a|b", ";", "#c", ">d", "*", "~", "$x", "`e", "f`", "$(g)"]],
  ["a \\\n b\\\nc \\\n", ["a", "bc"]],
  [`$$'\\n' "$'a'" $`, ["$$\\n", "$'a'", "$"]],
  [`"$(printf '\\033')" "$(printf '\\n')" "$(printf '\\033')x"`, ["\x1b", "$(printf '\\n')", "$(printf '\\033')x"]],
])("%j is split, and nothing in it is run", (text, words) => {
  expect(splitWords(text)).toEqual(words);
});

test.each([
  ['é "b\n', "the double quote at column 3 is never closed"],
  ["a\nb 'c", "the single quote at line 2, column 3 is never closed"],
  ["$'a\\'", "the $' quote at column 1 is never closed"],
  ['"a\\', "the double quote at column 1 is never closed"],
  ["a\\", "the backslash at column 2 has nothing after it"],
  ["a\0", "a NUL byte at column 2"],
  ["$'a\\0'", "the escape \\0 at column 4 gives a NUL byte"],
  ["$'\\u0000'", "gives a NUL byte"],
  ["$'\\c@'", "gives a NUL byte"],
  [`"$(printf '\\000')"`, "gives a NUL byte"],
  ["$'\\ud800'", "the escape \\ud800 at column 3 is not a Unicode character"],
  ["$'\\U110000'", "is not a Unicode character"],
])("%j is refused", (text, message) => {
  expect(() => splitWords(fromText(text))).toThrow(message);
});

const runOf = (open: string, units: string[], close: string) =>
  fc.array(fc.constantFrom(...units), { maxLength: 5 }).map((picked) => open + picked.join("") + close);
const escapes = (names: string) => [...names].map((name) => `\\${name}`);
const IN_DOUBLE_QUOTES = [..."a '\n\t*#", ...escapes('"\\$`\nan ')];

const POSIX_PIECES = [
  fc.constantFrom("a", "-", "\xff", ...escapes("'\"\\ $a#\t"), "a\\\n"),
  runOf("'", [...'a "\\\n$`'], "'"),
  runOf('"', IN_DOUBLE_QUOTES, '"'),
  runOf(`"$(printf '\\033`, ["\\012", "\\377", "\\047", "\\045"], `')"`),
];
const NUMBERED = [
  "\\1",
  "\\47",
  "\\1011",
  "\\777",
  "\\x9",
  "\\xfFf",
  "\\xz",
  "\\uz",
  "\\ue9z",
  "\\u20aca",
  "\\U0001F600",
];
const BASH_PIECES = [
  runOf('$"', IN_DOUBLE_QUOTES, '"'),
  runOf("$'", [...'z "\n', ...escapes("abeEfnrtv\\'\"?q8\n"), ...NUMBERED, "\\cb", "\\cZ", "\\c?", "\\c\\\\"], "'"),
];

for (const [shell, pieces] of [
  ["dash", POSIX_PIECES],
  ["bash", [...POSIX_PIECES, ...BASH_PIECES]],
] as const) {
  needs(shell).test(`words are those that ${shell} finds`, async () => {
    const word = fc.array(fc.oneof(...pieces), { minLength: 1, maxLength: 4 }).map((picked) => picked.join(""));
    const spaced = fc.tuple(word, fc.constantFrom(" ", "\t", "  ", " \\\n ")).map((pair) => pair.join(""));
    const text = fc.sample(spaced, { numRuns: 1000, seed: SEED }).join("");
    expect({ words: splitWords(text), stderr: "" }).toEqual(await readBack(shell, [`printf '%s\\0' ${text}`]));
  });
}
