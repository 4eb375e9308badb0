import type { ByteString } from "../../base/bytes.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import { findCaptures } from "../../lambda/captures.js";
import { applyEdits, type Edit } from "../../lambda/edits.js";
import { type CodeLambda, KEY } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { compileShellText } from "../../lambda/shell/compile.js";
import { aliasEdits } from "./aliases.js";
import { findHoles } from "./holes.js";
import { checksPassedBy } from "./numbers.js";
import type { Filler } from "./values.js";

/** Ways to reach the parameters, or the function around them, without expanding one. */
const NEEDS_FUNCTION = /\b(?:shift|set|return|local|getopts|argv|ARGC|break|continue|FNSH_SLOT)\b|\$\{?[?!#]|\$_\b/;
/** `${(s: :)1}`, `${${1%x}#y}`, `$=1` and their like, in which the tree shows no parameter. */
const ZSH_EXPANSION = /\$\{[($"]|\$\{?[=^~+]/;

/** Writes an item's values into the lambda, as a person would have typed them. Nothing, if that is never exact. */
export function substituter(lambda: CodeLambda, scope: Scope): Filler | undefined {
  if (needsFunction(lambda, scope)) return undefined;
  const aliases = aliasEdits(lambda, scope);
  const { checks } = compileShellText(lambda, scope, false);
  const holes = findHoles(lambda, scope, new Set(checks.map(({ name }) => name)));
  if (!holes || !aliases) return undefined;
  const passesChecks = checksPassedBy(checks, lambda, scope);
  const rest = withEdits(
    lambda,
    holes.map(({ pos, end }) => ({ pos, end, text: " " })),
  );
  // A shell may read a name as arithmetic where the parser saw only text.
  const names = ["FNSH_INDEX", KEY, ...lambda.names.filter((name) => checks.some((check) => check.name === name))];
  if (names.some((name) => new RegExp(`\\b${name}\\b`).test(rest))) return undefined;
  return (item) => {
    if (!passesChecks(item)) return undefined;
    const edits = [...aliases];
    for (const { pos, end, fill } of holes) {
      const text = fill(item);
      if (text === undefined) return undefined;
      edits.push({ pos, end, text });
    }
    return withEdits(lambda, edits);
  };
}

function withEdits({ source }: CodeLambda, edits: Edit[]): ByteString {
  return applyEdits(
    source,
    { pos: 0, end: source.length },
    edits.sort((a, b) => a.pos - b.pos),
  );
}

function needsFunction(lambda: CodeLambda, scope: Scope): boolean {
  // With no names, assignments to the named parameters are reported too.
  const { assigned, assignsUnnamed, isDynamic, expandsTwice } = analyse({ ...lambda, names: [] }, scope);
  const { functions } = findCaptures(lambda, scope);
  const reached = functions.map((name) => scope.functions.get(name)).join("\n");
  return (
    lambda.exactness !== "exact" ||
    (scope.dialect === "zsh" && ZSH_EXPANSION.test(lambda.source)) ||
    isDynamic ||
    expandsTwice ||
    assignsUnnamed ||
    NEEDS_FUNCTION.test(lambda.source) ||
    /\b(?:for|select)\s+\w+(?!\w|\s+in\b)/.test(lambda.source) ||
    [...lambda.names, "FNSH_INDEX", KEY].some((name) => assigned.has(name) || new RegExp(`\\b${name}\\b`).test(reached))
  );
}
