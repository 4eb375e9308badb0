import { localeOf, type Scope } from "../../scope.js";
import { checked, type Text } from "../ir.js";
import { hasUtf8Locale } from "./locales.js";

/** The shells that have each feature, in the form that the native code gives it. */
const FEATURES = {
  "[[": "bash zsh ksh",
  "((": "bash zsh ksh",
  "+=": "bash zsh ksh",
  "<<<": "bash zsh ksh",
  "**": "bash zsh busybox",
  "$'": "bash zsh ksh busybox",
  "[^": "bash zsh",
  local: "bash zsh busybox dash",
  read: "bash zsh",
  "printf -v": "bash zsh",
  "test ==": "bash ksh busybox",
  "echo -n": "bash zsh ksh busybox dash",
  "echo -e": "bash zsh busybox",
  "echo keeps backslashes": "bash",
  replace: "bash zsh ksh busybox",
  "anchored replace": "bash zsh ksh",
  slice: "bash zsh ksh busybox",
  "negative length": "bash zsh",
  "change case": "bash",
  transform: "bash",
};

/** Locales in which glibc keeps each case of the ASCII letters together, and in order. */
const PLAIN_ALPHABETS = /^(?:en|de|fr|es|it|pt|nl|ru|ja|zh)_\w+\.utf-?8$/i;

export type Traits = Readonly<ReturnType<typeof traitsOf>>;

/** What the shell and its locale make of the same code. */
export function traitsOf(scope: Scope) {
  const { dialect } = scope;
  const isBashOrZsh = dialect === "bash" || dialect === "zsh";
  const characters = localeOf(scope, "LC_CTYPE");
  const countsBytes = dialect === "dash" || (dialect === "bash" && /^(?:C|POSIX)$/.test(characters));
  // In encodings such as Shift JIS, a byte that looks like ASCII may be half of a character.
  const isSelfSynchronizing = /^(?:C|POSIX)$|utf-?8|8859|^(?!zh|ja|ko)[^.]*$/i.test(characters);
  const collation = localeOf(scope, "LC_COLLATE");
  const collatesByCode = dialect === "dash" || /^(?:C|POSIX)(?:\.|$)/.test(collation);
  let isUtf8: boolean | undefined;
  return {
    has: (feature: keyof typeof FEATURES): boolean => FEATURES[feature].split(" ").includes(dialect),
    /** A character is a byte. */
    countsBytes,
    /** A character is one of UTF-8, which ksh and busybox read in ways that differ between builds. */
    readsUtf8: (): boolean => (isUtf8 ??= isBashOrZsh && hasUtf8Locale(scope)),
    /** A text whose characters are to be counted as bytes. Unless they are, only ASCII can be. */
    countable: (text: Text): Text => (countsBytes ? text : checked("requireAscii", text)),
    /** A text that is searched, or searched for, byte by byte. Broken UTF-8 around ASCII confuses only ksh. */
    searchable: (text: Text, isOnlyAsciiSought = false): Text => {
      if (countsBytes || (text.kind === "literal" && !/[\x80-\xff]/.test(text.bytes))) return text;
      if (isSelfSynchronizing && isOnlyAsciiSought && dialect !== "ksh") return text;
      return checked(isSelfSynchronizing ? "requireUtf8" : "requireAscii", text);
    },
    /** `[a-z]` holds the ASCII characters between the two, and no other ASCII character. */
    rangesFollowAscii: collatesByCode || isBashOrZsh,
    /** The same in a regular expression, where the C library decides. */
    regexRangesFollowAscii: collatesByCode || (process.platform === "linux" && PLAIN_ALPHABETS.test(collation)),
    /** Up to this code point, a range in a glob goes by code points, whatever the locale. */
    lastUncollated: dialect === "zsh" ? Infinity : 0xff,
    /** The locale sorts by code point. */
    collatesByCode,
    /** The capital of "i" is "I". */
    hasAsciiCase: !/^(?:tr|az|crh|ku|tt)_/.test(characters),
  };
}
