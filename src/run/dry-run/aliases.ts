import { findCaptures } from "../../lambda/captures.js";
import type { Edit } from "../../lambda/edits.js";
import type { CodeLambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { walk } from "../../lambda/syntax.js";

/** One command of literal words. A blank at the end would make the next word an alias too. */
const PLAIN_ALIAS = /^([\w./-]+)(?: +(?:[\w./=:,+@%-]|'[^'\n]*')+)*$/;

/** Writes out the lambda's aliases, which a script would not have. Nothing, unless each is plain. */
export function aliasEdits(lambda: CodeLambda, scope: Scope): Edit[] | undefined {
  if (findCaptures(lambda, scope).aliases.some((name) => scope.globalAliases?.has(name))) return undefined;
  const edits: Edit[] = [];
  let arePlain = true;
  walk(lambda.tree, (node) => {
    const name = node.type === "Command" ? node.name : undefined;
    const value = name && scope.aliases.get(name.text);
    if (name === undefined || value === undefined) return true;
    const program = PLAIN_ALIAS.exec(value)?.[1];
    arePlain &&= program !== undefined && (program === name.text || !scope.aliases.has(program));
    // The backslash keeps a shell that has the alias from expanding it again.
    edits.push({ pos: name.pos, end: name.end, text: program === name.text ? `\\${value}` : value });
    return true;
  });
  return arePlain && (edits.length === 0 || !lambda.source.includes("`")) ? edits : undefined;
}
