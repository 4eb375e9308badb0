import type { CommandArgument } from "unbash";
import type { Dialect } from "../scope.js";

/** What a builtin does with an argument. */
export type Role =
  /** It is only text. */
  | "value"
  /** It is evaluated as arithmetic, or as a variable's name. A subscript in either could run a command. */
  | "number"
  | "name"
  /** It is evaluated for some values of the arguments, so no guard can demand a number or a name of it. */
  | "maybeEvaluated"
  /** It names a variable that is given text, removed, or declared. */
  | "assigned"
  | "unset"
  | "declared"
  /** It is run as code, as the user asked. */
  | "code"
  /** It and the words after it are a command. */
  | "command"
  /** Nothing is known about it, and so about the whole call. */
  | "unknown";

export interface BuiltinCall {
  readonly name: string;
  readonly words: readonly CommandArgument[];
  readonly dialect: Dialect;
  /** Whether the word gives exactly one argument, whatever its values are. */
  isOneWord(word: CommandArgument): boolean;
}

/** What one call of a builtin does. */
export interface Usage {
  /** One role for all its words, or one for each. The default is "value". */
  readonly roles?: Role | readonly Role[];
  /** What it changes besides the values of the variables that it names. "anything" stands for a call that is unknown. */
  readonly changes?: "variables" | "shell" | "anything";
  /** The variables that it sets unasked. "@" stands for the positional parameters. */
  readonly fills?: readonly string[];
  /** The letters, as `typeset` spells them, of the attributes that it gives to what it declares. */
  readonly attributes?: string;
  /** What it declares ends with the function. */
  readonly isLocal?: boolean;
  /** What it assigns comes from its input, and not from its words. */
  readonly readsInput?: boolean;
  /** It is a program, or does what one could. */
  readonly reachesOutside?: boolean;
  /** It prints nothing on stdout. */
  readonly isSilent?: boolean;
}

export function roleAt({ roles = "value" }: Usage, position: number): Role {
  return typeof roles === "string" ? roles : (roles[position] ?? "value");
}
