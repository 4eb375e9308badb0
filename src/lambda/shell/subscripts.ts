import type { ByteString } from "../../base/bytes.js";
import type { Dialect } from "../scope.js";
import { isSearch } from "../zsh-syntax.js";
import type { Context } from "./context.js";

/** Notices `array[$1]` where the parser sees only text: in `a=([$1]=x)`, an expression, or after zsh's `$array`. */
export function withSubscript(source: ByteString, at: number, context: Context, dialect: Dialect): Context {
  const isKey = context.array !== undefined && !context.evaluation;
  const isNumber = context.evaluation === "number";
  if (!isKey && !isNumber && dialect !== "zsh") return context;
  const brackets = openBrackets(source, at);
  if (brackets.length === 0) return context;
  if (isKey) return { ...context, evaluation: "number" };
  const [innermost] = brackets;
  // Where the tree has only words, `map[$1]=x` is one of them, and quotes would become part of the key.
  if (!isNumber && innermost.startsCommand && /^[^\s\]]*\]\+?=/.test(source.slice(at, at + REACH)))
    return { ...context, quoting: "none" };
  const isExpanded = brackets.some(({ name, isExpanded }) => name !== "" && isExpanded);
  if (innermost.name === "" || (!isNumber && (!isExpanded || isSearch(innermost.inside)))) return context;
  // zsh expands the subscript of `$array[…]` once, wherever that stands.
  const inExpression = context.inExpression && !(dialect === "zsh" && innermost.isExpanded);
  return { ...context, quoting: "none", evaluation: "number", array: innermost.name, inExpression };
}

interface OpenBracket {
  readonly name: string;
  /** A `$` stands before the name. */
  readonly isExpanded: boolean;
  readonly startsCommand: boolean;
  readonly inside: ByteString;
}

/** How far back a bracket is looked for, which keeps the time for a long lambda linear. */
const REACH = 1000;
const COMMAND_START = /(?:^|[;&|(){\n]|\b(?:then|else|do))\s*$/;

/** The square brackets that are open at a place, innermost first. */
function openBrackets(source: ByteString, at: number): OpenBracket[] {
  const before = source.slice(Math.max(0, at - REACH), at);
  const brackets: OpenBracket[] = [];
  let closed = 0;
  for (let place = before.includes("[") ? before.length - 1 : -1; place >= 0 && brackets.length < 8; place--) {
    if (before[place] === "]") closed++;
    if (before[place] !== "[") continue;
    if (closed > 0) {
      closed--;
      continue;
    }
    let start = place;
    while (start > 0 && /\w/.test(before[start - 1])) start--;
    const inside = before.slice(place + 1);
    const isExpanded = /(?<!\\)\$[#+]?$/.test(before.slice(Math.max(0, start - 3), start)) && !/^[^(]*'/.test(inside);
    const startsCommand = start < place && COMMAND_START.test(before.slice(Math.max(0, start - 20), start));
    brackets.push({ name: before.slice(start, place), isExpanded, startsCommand, inside });
  }
  return brackets;
}
