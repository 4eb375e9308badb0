import type { Lambda } from "../lambda/lambda.js";
import type { Dialect } from "../lambda/scope.js";
import { expandedName } from "../lambda/syntax.js";

/** `set -euo pipefail`, as far as the shell has those. It ends the shell that it is in, so it belongs in a subshell. */
export function strictOptions(dialect: Dialect): string {
  if (dialect === "bash") return "set -euo pipefail; shopt -s inherit_errexit 2>/dev/null || :; ";
  if (dialect === "zsh" || dialect === "ksh") return "set -euo pipefail; ";
  return "command set -o pipefail 2>/dev/null || :; set -eu; ";
}

/** A template of text and parameters that every item has, with or without modifiers, cannot fail. */
export function isSameWhenStrict(lambda: Lambda): boolean {
  if (lambda.kind !== "template") return false;
  return lambda.parts.every((part) => {
    if (typeof part === "string") return true;
    const name = expandedName(part);
    if (name === undefined || !/^\$(?:[\w@*]+|\{[\w@*]+(?:[%#][^$`]*)?\})$/.test(part.text)) return false;
    const { parameter = name, text = "" } = lambda.modified.get(name) ?? {};
    return !text.includes("$", 1) && (/^(?:[1@*]|FNSH_INDEX)$/.test(parameter) || lambda.names.includes(parameter));
  });
}
