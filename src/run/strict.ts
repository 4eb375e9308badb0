import type { SyntaxNode } from "unbash";
import { analyse } from "../lambda/analysis/analyse.js";
import { type CodeLambda, isNamedParameter, type Lambda } from "../lambda/lambda.js";
import type { Dialect, Scope } from "../lambda/scope.js";
import { expandedName, walk } from "../lambda/syntax.js";
import type { Job } from "./job.js";

/** `set -euo pipefail`, as far as the shell has those. It ends the shell that it is in, so it belongs in a subshell. */
export function strictOptions(dialect: Dialect): string {
  if (dialect === "bash") return "set -euo pipefail; shopt -s inherit_errexit 2>/dev/null || :; ";
  if (dialect === "zsh" || dialect === "ksh") return "set -euo pipefail; ";
  return "command set -o pipefail 2>/dev/null || :; set -eu; ";
}

/** Whether `--strict` was given, and can make a difference to this lambda. */
export function needsStrictShell(lambda: Lambda, job: Job): boolean {
  if (!job.lambda.isStrict) return false;
  if (lambda.kind === "code") return !isOneSureCommand(lambda, job.scope);
  return !lambda.parts.every((part) => typeof part === "string" || isSureParameter(part, lambda));
}

/** Nothing follows it that a failure could skip, and it runs no code of the caller's. */
function isOneSureCommand(lambda: CodeLambda, scope: Scope): boolean {
  const { soleCommand: command, evaluations } = analyse(lambda, scope);
  if (!command || (command.type === "TestCommand" && evaluations.length > 0)) return false;
  let isSure = true;
  walk(command, (node) => {
    if (/Expansion|Substitution/.test(node.type)) isSure &&= isSureParameter(node, lambda);
    return isSure;
  });
  return isSure;
}

/** A parameter that every item has, with or without modifiers, cannot fail. */
function isSureParameter(part: SyntaxNode, lambda: Lambda): boolean {
  const name = expandedName(part);
  if (name === undefined || !("text" in part) || !/^\$(?:[\w@*]+|\{[\w@*]+(?:[%#][^$`]*)?\})$/.test(part.text))
    return false;
  const { parameter = name, text = "" } = lambda.modified.get(name) ?? {};
  return !text.includes("$", 1) && (/^(?:[1@*]|FNSH_INDEX)$/.test(parameter) || isNamedParameter(parameter, lambda));
}
