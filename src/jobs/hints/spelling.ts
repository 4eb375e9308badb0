import type { ByteString } from "../../base/bytes.js";
import type { Form } from "../../lambda/form.js";
import { asWritten } from "../../lambda/lambda.js";
import { ESCAPE_NAMES } from "../../lambda/modifier-syntax.js";
import { splitNames } from "../../lambda/parse.js";
import { isPositional } from "../../lambda/syntax.js";
import type { Use } from "./use.js";

/** As zsh has them, with those that fnsh has in every shell. */
const MODIFIERS = /^(?::[aAcPqQrehtlu])+$/;
const FULL_PATH = /[aAP]/;

/** `|a, b|`, `|file-size|`, `|user.login|` and `|2024|` are no names, and so are read as part of the lambda. */
export function misspeltNames(source: ByteString): string | undefined {
  const [whole, list] = /^\| *(\w[\w ,.-]*)\|/.exec(source) ?? [];
  if (!whole || !/[,.-]|\b\d/.test(list.replace(/\b\.{3}(?= |$)/g, ""))) return undefined;
  // A row of a Markdown table starts in the same way.
  const body = source.slice(whole.length);
  const isReferredTo = list.match(/\w{2,}|[A-Za-z_]/g)?.some((word) => new RegExp(`\\$\\{?${word}`).test(body));
  if (!isReferredTo && body.includes("|")) return undefined;
  const names = list.split(/[ ,]+|\.{2,}/).filter(Boolean);
  const dots = list.includes("..") ? "..." : "";
  const spelled = names.join(" ").replace(/[.-]/g, "_").replace(/\b\d/g, "_$&");
  const rule = /[,.-]/.test(list)
    ? "names are letters, digits and _, with spaces between"
    : "a name cannot start with a digit";
  return `${rule}: write |${spelled}${dots}|`;
}

export function fileCallOutsideArithmetic(source: ByteString, form: Form): string | undefined {
  const name = form !== "arithmetic" && /^\s*(size|mtime)\("?\$/.exec(splitNames(source).body)?.[1];
  return name ? `${name}() is for the a forms, such as sortbya, filtera and mapa` : undefined;
}

/** Outside braces, and in the word after an operator, `@url` is text that the shell passes on. */
export function misplacedEscape({ lambda: { original: source } }: Use): string | undefined {
  const escapes = `@(${ESCAPE_NAMES.join("|")})`;
  const [, parameter, modifiers, name] =
    new RegExp(`\\$(\\w+)((?::[rehtlu])*)${escapes}(?![\\w.-])`).exec(source) ?? [];
  if (name) return `@${name} is plain text outside braces: write \${${parameter}${modifiers}@${name}}`;
  const late = new RegExp(`\\$\\{\\w+(?::?[-=+]|[%#/])[^{}]*${escapes}\\}`).exec(source)?.[1];
  return late && `@${late} is plain text after an operator: assign the value first, then write \${name@${late}}`;
}

/** zsh's other modifiers, and any on a variable. bash takes those in braces for a slice from 0, and all others are text. */
export function foreignModifier({ lambda, facts, scope }: Use): string | undefined {
  if (scope.dialect === "zsh") return undefined;
  const isVariable = (name: string): boolean =>
    scope.variables.has(name) || lambda.names.includes(name) || facts.assignments.some((each) => each.name === name);
  for (const { name, node, place } of facts.reads) {
    if (!node || !place.isOwn) continue;
    const parameter = lambda.modified.get(name)?.parameter ?? name;
    const isParameter = isPositional(parameter) || lambda.names.includes(parameter);
    const written = place.source.slice(node.pos, node.end);
    const [after = ""] = /^:[AP](?![\w:])/.exec(place.source.slice(node.end, node.end + 3)) ?? [];
    const isBare = isParameter && !asWritten(written, lambda).endsWith("}");
    const chain = isBare ? after : (/^\$\{\w+(:.*)\}$/.exec(written)?.[1] ?? "");
    if (!MODIFIERS.test(chain) || (!isBare && chain.split(":").some(isVariable))) continue;
    if (FULL_PATH.test(chain)) return `${chain} is zsh's own: write $(realpath -- $${parameter}), or add --shell zsh`;
    if (isParameter)
      return `${chain} is zsh's own: add --shell zsh${/q/.test(chain) ? `, or write \${${name}@sh}` : ""}`;
    return `${chain} works on a parameter, as in $1${chain}; on the variable ${name} it needs --shell zsh`;
  }
  return undefined;
}
