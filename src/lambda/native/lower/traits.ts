import { type Dialect, localeOf, type Scope } from "../../scope.js";
import { checked, type Text } from "../ir.js";
import { hasUtf8Locale } from "./locales.js";

export type Feature =
  | "[["
  | "(("
  | "**"
  | "$'"
  | "+="
  | "local"
  | "test =="
  | "echo -n"
  | "echo keeps backslashes"
  | "replace"
  | "anchored replace"
  | "slice"
  | "negative length"
  | "change case"
  | "[^"
  | "<<<"
  | "read"
  | "echo -e"
  | "printf -v"
  | "transform";

/** What each shell has, in the form that the native code gives it. */
const FEATURES: Record<Dialect, readonly Feature[]> = {
  bash: [
    "[[",
    "((",
    "**",
    "$'",
    "+=",
    "local",
    "test ==",
    "echo -n",
    "echo keeps backslashes",
    "replace",
    "anchored replace",
    "slice",
    "negative length",
    "change case",
    "<<<",
    "read",
    "echo -e",
    "printf -v",
    "transform",
    "[^",
  ],
  zsh: [
    "[[",
    "((",
    "**",
    "$'",
    "+=",
    "local",
    "echo -n",
    "replace",
    "anchored replace",
    "slice",
    "negative length",
    "[^",
    "<<<",
    "read",
    "echo -e",
    "printf -v",
  ],
  ksh: ["[[", "((", "$'", "+=", "test ==", "echo -n", "replace", "anchored replace", "slice", "<<<"],
  busybox: ["**", "$'", "local", "test ==", "echo -n", "echo -e", "replace", "slice"],
  dash: ["local", "echo -n"],
  sh: [],
};

/** Locales in which glibc keeps each case of the ASCII letters together, and in order. */
const PLAIN_ALPHABETS = /^(?:en|de|fr|es|it|pt|nl|ru|ja|zh)_\w+\.utf-?8$/i;

/** What the shell and its locale make of the same code. */
export interface Traits {
  has(feature: Feature): boolean;
  /** A character is a byte. */
  readonly countsBytes: boolean;
  /** A character is one of UTF-8. If neither is certain, only ASCII can be counted. */
  readsUtf8(): boolean;
  /** A text whose characters are to be counted as bytes. */
  countable(text: Text): Text;
  /** A text that is searched, or searched for, byte by byte. Broken UTF-8 around ASCII confuses only ksh. */
  searchable(text: Text, isOnlyAsciiSought?: boolean): Text;
  /** `[a-z]` holds the ASCII characters between the two, and no other ASCII character. */
  readonly rangesFollowAscii: boolean;
  /** The same in a regular expression, where the C library decides. */
  readonly regexRangesFollowAscii: boolean;
  /** Up to this code point, a range in a glob goes by code points, whatever the locale. */
  readonly lastUncollated: number;
  /** The locale sorts by code point. */
  readonly collatesByCode: boolean;
  /** The capital of "i" is "I". */
  readonly hasAsciiCase: boolean;
}

export function traitsOf(scope: Scope): Traits {
  const { dialect } = scope;
  const characters = localeOf(scope, "LC_CTYPE");
  const countsBytes = dialect === "dash" || (dialect === "bash" && /^(?:C|POSIX)$/.test(characters));
  // In encodings such as Shift JIS, a byte that looks like ASCII may be half of a character.
  const isSelfSynchronizing = /^(?:C|POSIX)$|utf-?8|8859|^(?!zh|ja|ko)[^.]*$/i.test(characters);
  const collation = localeOf(scope, "LC_COLLATE");
  const collatesByCode = dialect === "dash" || /^(?:C|POSIX)(?:\.|$)/.test(collation);
  let isUtf8: boolean | undefined;
  return {
    countsBytes,
    readsUtf8: () => {
      // ksh and busybox read UTF-8 in ways of their own, which differ between builds.
      isUtf8 ??= (dialect === "bash" || dialect === "zsh") && hasUtf8Locale(scope);
      return isUtf8;
    },
    has: (feature) => FEATURES[dialect].includes(feature),
    countable: (text) => (countsBytes ? text : checked("requireAscii", text)),
    searchable: (text, isOnlyAsciiSought = false) => {
      if (countsBytes || (text.kind === "literal" && !/[\x80-\xff]/.test(text.bytes))) return text;
      if (isSelfSynchronizing && isOnlyAsciiSought && dialect !== "ksh") return text;
      return checked(isSelfSynchronizing ? "requireUtf8" : "requireAscii", text);
    },
    rangesFollowAscii: collatesByCode || dialect === "bash" || dialect === "zsh",
    regexRangesFollowAscii: collatesByCode || (process.platform === "linux" && PLAIN_ALPHABETS.test(collation)),
    lastUncollated: dialect === "zsh" ? Infinity : 0xff,
    collatesByCode,
    hasAsciiCase: !/^(?:tr|az|crh|ku|tt)_/.test(characters),
  };
}
