import { existsSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { isNamedParameter } from "../../lambda/lambda.js";
import { isShellsOwn } from "../../lambda/special-variables.js";
import { commandWords, expandedName, partsOf } from "../../lambda/syntax.js";
import type { Hint, Use } from "./use.js";

interface Unquoted {
  readonly name: string;
  readonly isBesideSlash: boolean;
}

/** `cp $1 $dest/` with a blank in `dest`. Those who type in zsh or fish have never had to quote it. */
export function splitPath(use: Use): Hint | undefined {
  for (const { name, isBesideSlash } of unquotedVariables(use)) {
    const value = use.scope.variables.get(name)?.value ?? "";
    if (!isOnePath(value, isBesideSlash)) continue;
    return {
      text: `$${name} holds ${show(value)}, which ${use.scope.dialect} splits at its blanks: write "$${name}"`,
      harm: `the path in $${name} will be split`,
    };
  }
  return undefined;
}

/** The caller's variables that the shell splits, in the lambda's own arguments to commands that may change files. */
export function unquotedVariables({ lambda, facts, scope }: Use): Unquoted[] {
  if (scope.dialect === "zsh" || facts.assignsUnnamed || scope.options.some((code) => /^IFS=[^ ]*$/.test(code)))
    return [];
  const assigned = new Set(facts.assignments.map(({ name }) => name));
  if (assigned.has("IFS")) return [];
  const isCallers = (name: string): boolean =>
    /^(?!__fnsh_)[A-Za-z_]\w*$/.test(name) &&
    !assigned.has(name) &&
    !isNamedParameter(name, lambda) &&
    !isShellsOwn(name);
  return facts.effectWords.flatMap(({ word, command, place }) => {
    // A command's name is split on purpose, as in `$python/run.py`.
    if (!command || !place.isOwn || word === commandWords(command).nameWord) return [];
    return partsOf(word).flatMap((part, at, parts) => {
      const name = expandedName(part) ?? "";
      if (!/^\$\{?\w+\}?$/.test(part.text) || !isCallers(name)) return [];
      return {
        name,
        isBesideSlash: /\/"?$/.test(parts[at - 1]?.text ?? "") || /^"?\//.test(parts[at + 1]?.text ?? ""),
      };
    });
  });
}

/** As against a list of options or of files, which is meant to be split. */
function isOnePath(value: ByteString, isBesideSlash: boolean): boolean {
  const [first, ...others] = value.trim().split(/[ \t]+/);
  if (others.length === 0) return false;
  if (existsSync(toBuffer(value))) return true;
  if (first.startsWith("-") || others.some((word) => /^(?:-.|[/.~])/.test(word)) || /[*?]/.test(value)) return false;
  return (isBesideSlash || first.startsWith("/")) && !existsSync(toBuffer(first));
}
