import type { SyntaxNode } from "unbash";
import { type Facts, type Place, parametersOf, type Source } from "../analysis/facts.js";
import { isNamedParameter, type Lambda } from "../lambda.js";
import { expandedName, isPositional, walk } from "../syntax.js";

/** Follows values back through the assignments and calls, to the parameters of the item that they are made from. */
export class Origins {
  /** By variable, or by a function's list of parameters. */
  private readonly known = new Map<string, Set<string>>();

  constructor(
    private readonly lambda: Lambda,
    private readonly facts: Facts,
  ) {
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const { name, from, place } of facts.assignments) {
        const origins = this.known.get(name) ?? new Set();
        const { size } = origins;
        for (const source of typeof from === "string" ? [] : from)
          for (const origin of this.of(source, place)) origins.add(origin);
        this.known.set(name, origins);
        hasGrown ||= origins.size > size;
      }
    }
  }

  /** A value that has a default comes from nowhere, since it is meant whatever the item has. */
  of(source: Source, place: Place): string[] {
    const ofName = (name: string): string[] => {
      if (isPositional(name) && place.within !== undefined)
        return [...(this.known.get(parametersOf(place.within)) ?? [])];
      return isPositional(name) || isNamedParameter(name, this.lambda) ? [name] : [...(this.known.get(name) ?? [])];
    };
    if (typeof source !== "string") return this.namesIn(source).flatMap(ofName);
    return source === parametersOf(place.within) ? ofName("@") : [];
  }

  /** The variables and parameters whose emptiness could empty this. */
  namesIn(root: SyntaxNode): string[] {
    const names: string[] = [];
    walk(root, (node) => {
      if (node.type === "ArithmeticExpansion" || this.isMeant(node)) return false;
      const name = expandedName(node);
      if (name !== undefined) names.push(this.lambda.modified.get(name)?.parameter ?? name);
      return name === undefined;
    });
    return names;
  }

  private isMeant(node: SyntaxNode): boolean {
    if (node.type !== "ParameterExpansion") return false;
    const { parameter, prefix, operation } = node;
    const modified = this.lambda.modified.get(parameter)?.parameter;
    // No default can stand beside a modifier, so one elsewhere in the lambda counts.
    if (modified)
      return this.facts.reads.some(({ node }) => node && "text" in node && node.text === `\${${modified}-}`);
    if (operation?.type !== "Default") return prefix !== undefined;
    // A named parameter is always set, so `${name-x}` and `${name?}` let an empty one through unawares.
    const isVain = /^[-=]$/.test(operation.operator) ? operation.operand.text !== "" : operation.operator === "?";
    return !(isVain && isNamedParameter(parameter, this.lambda));
  }
}
