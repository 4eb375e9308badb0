import type { ParsedScript, WordPart } from "unbash";
import type { EscapeName } from "../argv/escapes.js";
import type { ByteString } from "../base/bytes.js";

export type Modifier =
  | { readonly kind: "root" | "extension" | "head" | "tail" | "lower" | "upper" }
  | { readonly kind: "escape"; readonly name: EscapeName }
  | {
      readonly kind: "substitute";
      readonly from: ByteString;
      readonly to: readonly Replacement[];
      readonly all: boolean;
    };

/** A piece of the right side of `:s`: text, or the value of a parameter ("2") or variable ("suffix"). */
export type Replacement = ByteString | { readonly name: string };

/** A parameter with path modifiers or escapes, such as `$1:t:r` or `${1@url}`. */
export interface ModifiedParameter {
  /** "1", "2", …, "@", "*" or a named parameter. */
  readonly parameter: string;
  /** An escape may also stand on a variable, or on the parameter of a function that the lambda defines. */
  readonly isVariable: boolean;
  readonly modifiers: readonly Modifier[];
  /** As the user wrote it. */
  readonly text: ByteString;
}

interface LambdaBase {
  /** As the user wrote it. */
  readonly original: ByteString;
  /**
   * The text that the tree's positions index. It is plain shell: the `|names|` are gone, a command has `"$@"`
   * appended, and each modified parameter has become a variable, `${__fnsh_m1}`, that `modified` explains.
   */
  readonly source: ByteString;
  /** The named parameters, in order: `names[0]` is another name for `$1`. */
  readonly names: readonly string[];
  /** Each item is a group, whose text is its key. That is one more named parameter, `$FNSH_KEY`, with no place in `$@`. */
  readonly hasKey?: boolean;
  /** An item has keys or columns, any of which it may lack. */
  readonly hasColumns?: boolean;
  readonly modified: ReadonlyMap<string, ModifiedParameter>;
}

export interface CodeLambda extends LambdaBase {
  readonly kind: "code";
  readonly tree: ParsedScript;
  /**
   * Syntax that only zsh reads leaves a tree that is good for positions in `source`, and must never be compiled.
   * "masked": the structure is right, but some words have underscores for it. "words": the structure is lost too.
   */
  readonly exactness: "exact" | "masked" | "words";
}

export interface TemplateLambda extends LambdaBase {
  readonly kind: "template";
  /** Text with its escapes resolved, and expansions as unbash finds them in a here-document. */
  readonly parts: readonly (ByteString | WordPart)[];
}

/** The typed form that both back ends start from. An `a` form is parsed as a template, and compiled from that. */
export type Lambda = CodeLambda | TemplateLambda;

export const KEY = "FNSH_KEY";

export function isKey(name: string, { hasKey }: Pick<Lambda, "hasKey">): boolean {
  return hasKey === true && name === KEY;
}

export function isNamedParameter(name: string, lambda: Pick<Lambda, "names" | "hasKey">): boolean {
  return lambda.names.includes(name) || isKey(name, lambda);
}

/** A piece of `source`, with its modified parameters as the user wrote them. */
export function asWritten(source: ByteString, { modified }: Lambda): ByteString {
  return source.replace(/\$\{(\w+)\}/g, (text, name) => modified.get(name)?.text ?? text);
}
