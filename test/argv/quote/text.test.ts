import fc from "fast-check";
import { expect, test } from "vitest";
import { quoteWords, type TargetName } from "../../../src/argv/quote.js";
import { splitWords } from "../../../src/argv/split/words.js";
import { quoteWord } from "../../../src/argv/targets/posix.js";
import { Unquotable } from "../../../src/argv/targets/target.js";
import { fromText, isUtf8, toText } from "../../../src/base/bytes.js";
import { anyWord, sampleWords } from "./support.js";

const POSIX = ["sh", "bash", "zsh", "ksh"] as const;
const UNIX = [...POSIX, "fish", "tcsh", "make"] as const;

test.each<[TargetName, string[], string]>([
  ["sh", [], ""],
  ["sh", ["ls", ":1p", "-f", "a=b", "--format=%s", "if", "", "a b"], "ls :1p -f a=b --format=%s if '' 'a b'"],
  ["sh", ["a=b", "it's", "it's $5", "é ❤️", "a\nb"], `'a=b' "it's" 'it'\\''s $5' 'é ❤️' 'a\nb'`],
  ["sh", ["%1", "%1", "\x1b[0m"], `'%1' %1 "$(printf '\\033')"'[0m'`],
  ["sh", ["l'été"], `"l'été"`],
  ["bash", ["a\tb\n", "é\u202e"], "$'a\\tb\\n' $'é\\342\\200\\256'"],
  ["fish", ["not", "%self", "a\\b", "a\tb"], "command not '%self' 'a\\\\b' 'a'\\t'b'"],
  ["tcsh", ["echo", "hi!", "a\nb"], "echo 'hi'\\! 'a\\\nb'"],
  ["make", ["@x", "$1", "-f"], "'@x' '$$1' -f"],
])("a line for %s reads well: %j", (target, words, line) => {
  expect(toText(quoteWords(words.map(fromText), [target]))).toBe(line);
});

test("only a first word is quoted for being an assignment", () => {
  expect([quoteWord("a=b", true), quoteWord("a=b", false)]).toEqual(["'a=b'", "a=b"]);
});

test("a line is its words, quoted one by one", () => {
  const word = fc.oneof(fc.constantFrom("a", "-b", "if", "%1", "c:", "", " ", "a b", "a ", "a=b"), anyWord);
  fc.assert(
    fc.property(fc.array(word, { maxLength: 3 }), (words) => {
      expect(quoteWords(words)).toBe(words.map((each, index) => quoteWord(each, index === 0)).join(" "));
    }),
    { numRuns: 2000 },
  );
});

test.each(UNIX)("a line for %s holds nothing that cannot be seen", (target) => {
  const words = sampleWords(1000).filter((word) => target !== "make" || !word.includes("\n"));
  const line = quoteWords(words, [target]);
  expect(isUtf8(line)).toBe(true);
  expect(toText(line).match(/(?![ \n])[\p{C}\p{Z}]/gu)).toBeNull();
});

test.each(UNIX)("%s refuses NUL", (target) => {
  const quote = () => quoteWords(["a", "bc\0"], [target]);
  expect(quote).toThrow(Unquotable);
  expect(quote).toThrow(`cannot quote word 2 for ${target}, at byte 3: no argument can hold a NUL byte`);
});

test("make refuses a line break, also one from an earlier target", () => {
  expect(() => quoteWords(["a\nb"], ["make"])).toThrow("word 1 for make, at byte 2: a recipe line cannot");
  expect(() => quoteWords(["a\nb"], ["sh", "make"])).toThrow("the line so far for make, at byte 3");
});

test.each(POSIX)("split undoes quote for %s, once for each target", (target) => {
  fc.assert(
    fc.property(fc.array(anyWord), (words) => {
      const line = quoteWords(words, [target]);
      expect(splitWords(line)).toEqual(words);
      expect(splitWords(quoteWords(words, [target, "sh"]))).toEqual([line]);
    }),
    { numRuns: 300 },
  );
});

test.each(["a", "\\", `'"`, "\x01", "\xc3\xa9"])("10 MB of %j goes there and back", (unit) => {
  const word = unit.repeat(10_000_000 / unit.length);
  expect(splitWords(quoteWords([word]))[0] === word).toBe(true);
});
