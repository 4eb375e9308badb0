import type { ByteString } from "../../base/bytes.js";
import type { Form } from "../../lambda/form.js";
import { ESCAPE_NAMES } from "../../lambda/modifier-syntax.js";
import { splitNames } from "../../lambda/parse.js";
import type { Scope } from "../../lambda/scope.js";

export interface LambdaUse {
  readonly source: ByteString;
  readonly form: Form;
  readonly scope: Pick<Scope, "functions" | "aliases">;
  /** The items reach the lambda on its stdin. */
  readonly feedsStdin?: boolean;
  /** Options take numbers from the items, so one key for all of them makes sense. */
  readonly hasAggregates?: boolean;
}

const PARAMETER = /\$(?:\{(?:\([^)]*\))?)?[#^=~+]*0*[1-9@*]|\$#(?!\w)|\$\{#\}/;
/** What reaches the parameters without naming them. */
const IMPLICIT = /\b(?:argv|ARGC|shift|getopts|zparseopts)\b|\b(?:for|select)(?:\s+(?!in\b)\w+)+?\s*(?:[;\n{]|do\b)/;
/** What may reach the item even from a function that gets no arguments. */
const INDIRECT =
  /FNSH_(?:INDEX|SLOT|KEY)|BASH_ARG|\$\{(?:!|\([^)]*[Pe])|(?:^|[;&|({\n]|\b(?:then|do|else|if|builtin|command)\s)\s*(?:eval|source|\.)\s/;

/** One row a slip. The first that applies is the cause of those below it. */
const SLIPS: readonly ((use: LambdaUse) => string | undefined)[] = [
  misspeltNames,
  fileCallOutsideArithmetic,
  misplacedEscape,
  bracesForItem,
  unusedItem,
];

export function lambdaHint(use: LambdaUse): string | undefined {
  return SLIPS.map((slip) => slip(use)).find(Boolean);
}

/** `|a, b|`, `|file-size|` and `|user.login|` are no names, and so are read as part of the lambda. */
export function misspeltNames({ source }: Pick<LambdaUse, "source">): string | undefined {
  const [whole, list] = /^\| *([A-Za-z_][\w ,.-]*)\|/.exec(source) ?? [];
  if (!whole || !/[,.-]/.test(list.replace(/\b\.{3}(?= |$)/g, ""))) return undefined;
  // A row of a Markdown table starts in the same way.
  const body = source.slice(whole.length);
  const isReferredTo = list.match(/\w+/g)?.some((word) => new RegExp(`\\$\\{?${word}`).test(body));
  if (!isReferredTo && body.includes("|")) return undefined;
  const names = list.split(/[ ,]+|\.{2,}/).filter(Boolean);
  const dots = list.includes("..") ? "..." : "";
  return `names are letters, digits and _, with spaces between: write |${names.join(" ").replace(/[.-]/g, "_")}${dots}|`;
}

export function fileCallOutsideArithmetic({ source, form }: Pick<LambdaUse, "source" | "form">): string | undefined {
  const name = form !== "arithmetic" && /^\s*(size|mtime)\("?\$/.exec(splitNames(source).body)?.[1];
  return name ? `${name}() is for the a forms, such as sortbya, filtera and mapa` : undefined;
}

/** Outside braces, and in the word after an operator, `@url` is text that the shell passes on. */
function misplacedEscape({ source }: LambdaUse): string | undefined {
  const escapes = `@(${ESCAPE_NAMES.join("|")})`;
  const [, parameter, modifiers, name] =
    new RegExp(`\\$(\\w+)((?::[rehtlu])*)${escapes}(?![\\w.-])`).exec(source) ?? [];
  if (name) return `@${name} is plain text outside braces: write \${${parameter}${modifiers}@${name}}`;
  const late = new RegExp(`\\$\\{\\w+(?::?[-=+]|[%#/])[^{}]*${escapes}\\}`).exec(source)?.[1];
  return late && `@${late} is plain text after an operator: assign the value first, then write \${name@${late}}`;
}

/** People who come from xargs, find or GNU parallel write `{}` for the item. */
function bracesForItem(use: LambdaUse): string | undefined {
  if (!use.source.includes("{}") || mayUseItem(use)) return undefined;
  const advice =
    use.form === "command" ? "the item is appended to this command; without the f, it is $1" : "the item is $1";
  return `{} is plain text here: ${advice}`;
}

function unusedItem(use: LambdaUse): string | undefined {
  if (use.form === "command" || use.hasAggregates || mayUseItem(use)) return undefined;
  return "the lambda never uses its item: write $1, in single quotes, or start it with |_| if that is meant";
}

/** It errs towards yes, since a right use must get no hint. */
function mayUseItem({ source, form, scope, feedsStdin }: LambdaUse): boolean {
  if (feedsStdin || PARAMETER.test(source)) return true;
  const { names, body } = splitNames(source);
  if (names.includes("_") || (form === "arithmetic" && /[A-Za-z_]/.test(body))) return true;
  // Sets grow while they are read, so this follows the calls to their end.
  const ownTexts = new Set([body]);
  const texts = new Set([body]);
  for (const text of texts) {
    if (INDIRECT.test(text) || names.some((name) => new RegExp(`\\b${name}\\b`).test(text))) return true;
    if (ownTexts.has(text) && (PARAMETER.test(text) || IMPLICIT.test(text))) return true;
    for (const word of text.split(/[\s;&|()`"'<>]+/)) {
      const alias = scope.aliases.get(word) ?? "";
      if (ownTexts.has(text)) ownTexts.add(alias);
      texts.add(alias).add(scope.functions.get(word) ?? "");
    }
  }
  return false;
}
