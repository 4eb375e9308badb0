import type { SyntaxNode } from "unbash";
import { ANYTHING, type Facts, parametersOf, type Source } from "../analysis/facts.js";
import { isNamedParameter, type Lambda } from "../lambda.js";
import { attributesOf, type Scope } from "../scope.js";
import { expandedName, isPositional, walk } from "../syntax.js";

export type DataFlow = Readonly<ReturnType<typeof traceDataFlow>>;

/** What a pattern match leaves behind. */
const MATCH_VARIABLES = ["BASH_REMATCH", "MATCH", "match", "_"];

/** Where an item's bytes can get to inside a lambda's own text. */
export function traceDataFlow(lambda: Lambda, facts: Facts, scope: Scope) {
  const assignments = facts.assignments.filter(({ place }) => place.isOwn);
  const declaredWith = (attribute: RegExp): string[] =>
    assignments.filter(({ attributes = "" }) => attribute.test(attributes)).map(({ name }) => name);
  const numbersInScope = [...scope.variables.keys()].filter((name) => /[iEF]/.test(attributesOf(scope, name)));
  const tainted = new Set<string>(MATCH_VARIABLES);
  const isParameter = (name: string): boolean =>
    name.startsWith("@") || isPositional(name) || isNamedParameter(name, lambda) || lambda.modified.has(name);

  const dependents = new Map<string, string[]>();
  for (const { name, from } of assignments) {
    if (from === "input") tainted.add(name);
    for (const origin of typeof from === "string" || name.startsWith("@") ? [] : from.flatMap(namesIn)) {
      if (isParameter(origin)) tainted.add(name);
      else if (!dependents.get(origin)?.push(name)) dependents.set(origin, [name]);
    }
  }
  for (const name of tainted) for (const dependent of dependents.get(name) ?? []) tainted.add(dependent);
  return {
    /** Variables that are given a value made from a parameter, or read from input. */
    tainted,
    /** Variables that the lambda sets. It has "@" if the lambda changes its positional parameters. */
    assigned: new Set(assignments.map(({ name }) => (name === ANYTHING ? parametersOf(undefined) : name))),
    /** Variables with the integer attribute, for which an assignment is arithmetic. */
    numeric: new Set([...numbersInScope, ...declaredWith(/[iEF]/)]),
    associative: new Set(declaredWith(/A/)),
    /** Whether the value of `node` can hold bytes of an item. */
    carriesItem: (node: SyntaxNode): boolean => namesIn(node).some((name) => isParameter(name) || tainted.has(name)),
  };
}

/** The variables whose text can become part of the value. */
function namesIn(source: Source): string[] {
  if (typeof source === "string") return [source];
  const names: string[] = [];
  walk(source, (node) => {
    if (node.type === "ArithmeticExpansion" || (node.type === "ParameterExpansion" && node.prefix === "#"))
      return false;
    const name = expandedName(node);
    if (name !== undefined) names.push(name);
    return true;
  });
  return names;
}
