import fc from "fast-check";
import { expect } from "vitest";
import { quoteWords } from "../../src/argv/quote.js";
import { splitWords } from "../../src/argv/split/words.js";
import { FnshError } from "../../src/base/errors.js";
import { fuzz, soup, unlessRefused } from "./harness.js";

const TOKENS = [
  ..."'\"\\$` \t\n\r#~=*!a07",
  ...String.raw`$' $" $$ \' \x \x4 \u \ud800 \u00e9 \U0010ffff \U7fffffff \c \c\\ \c? \400 \012 \033 ')"`.split(" "),
  `"$(printf '`,
  "\xc3\xa9",
  "\xe2\x80\xae",
];
const targets = fc.constantFrom("sh", "bash", "zsh", "ksh");

fuzz("a text is refused, or gives words that survive quoting", 3000, fc.tuple(soup(TOKENS, 16), targets), (input) => {
  const [text, target] = input;
  const words = unlessRefused(FnshError, () => splitWords(text));
  if (words) expect(splitWords(quoteWords(words, [target]))).toEqual(words);
});

const words = fc.array(soup(TOKENS, 8).map((word) => word.replaceAll("\0", "")));

fuzz("split undoes quote", 1000, fc.tuple(words, targets), ([given, target]) => {
  expect(splitWords(quoteWords(given, [target]))).toEqual(given);
});
