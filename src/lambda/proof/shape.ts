import type { ByteString } from "../../base/bytes.js";

/** What starts a command in a subscript. `read` takes away a backslash in the middle. */
const OPENER = /\$\\?[({[]|[<>]\\?\(|`/;
const OPENER_GLOBS = ["\\$[\\(\\{\\[]", "\\$\\\\[\\(\\{\\[]", "[\\<\\>]\\(", "[\\<\\>]\\\\\\(", "\\`"];

/** A lambda can name this many parameters one by one, and so put them side by side. */
const JOINABLE_PARAMETERS = 9;

/** A first look, which nearly all text passes. */
export function hasOpener(text: ByteString): boolean {
  return OPENER.test(text);
}

/** Whether the text could run a command if it were evaluated. Without `needsBracket`, the code supplies the `[`. */
export function isHazardous(text: ByteString, needsBracket: boolean): boolean {
  const bracket = needsBracket ? text.indexOf("[") : 0;
  return bracket >= 0 && OPENER.test(text.slice(bracket));
}

export function areHazardous(parameters: readonly ByteString[], needsBracket: boolean): boolean {
  const texts =
    parameters.length > JOINABLE_PARAMETERS ? parameters : [parameters.join(""), parameters.toReversed().join("")];
  return texts.some((text) => isHazardous(text, needsBracket));
}

/** `isHazardous` as the pattern of a `case`. */
export function hazardPattern(needsBracket: boolean): string {
  return OPENER_GLOBS.map((opener) => `${needsBracket ? "*\\[" : ""}*${opener}*`).join("|");
}
