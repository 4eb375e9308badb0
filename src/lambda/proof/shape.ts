import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";

/** What an item must have to run a command at the places that it may reach. */
export interface Shape {
  /** Only a subscript is evaluated, and the code does not supply its `[`. */
  readonly needsBracket: boolean;
  /** Whole words are evaluated, where `<(` and `>(` run a command too. */
  readonly takesWords: boolean;
}

/**
 * What starts a command, each as the pieces that it takes. Those count in any order and at any distance, since a lambda
 * that cuts, joins or replaces can bring them together.
 */
const OPENERS = [["`"], ["$", "("], ["$", "{"], ["$["], ["$\\["], ["<("], [">("]];
const OPENERS_IN_WORDS = [...OPENERS, ["<", "("], [">", "("]];

/** A lambda can name this many parameters one by one, and so put them side by side. */
const JOINABLE_PARAMETERS = 9;

/** A first look, which nearly all text passes. `__fnsh_compiled` in shell/init/core.sh takes the same one. */
export function mayBeHazardous(text: ByteString): boolean {
  return text.includes("`") || (/[$<>]/.test(text) && /[({[]/.test(text));
}

/** Whether the text, or what a lambda makes of it, could run a command if it were evaluated. */
export function isHazardous(text: ByteString, shape: Shape): boolean {
  if (shape.needsBracket && !text.includes("[")) return false;
  return openersFor(shape).some((pieces) => pieces.every((piece) => text.includes(piece)));
}

export function areHazardous(parameters: readonly ByteString[], shape: Shape): boolean {
  return (parameters.length > JOINABLE_PARAMETERS ? parameters : [parameters.join("")]).some((text) =>
    isHazardous(text, shape),
  );
}

/** `isHazardous` of `$*`, as a command of bash and zsh. */
export function hazardTest(shape: Shape): string {
  const has = (piece: string): string => `$* == *${singleQuote(piece)}*`;
  const opens = openersFor(shape).map((pieces) => pieces.map(has).join(" && "));
  return `[[ ${shape.needsBracket ? `${has("[")} && ` : ""}( ${opens.join(" || ")} ) ]]`;
}

function openersFor({ takesWords }: Shape): string[][] {
  return takesWords ? OPENERS_IN_WORDS : OPENERS;
}
