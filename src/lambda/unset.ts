import type { Lambda } from "./lambda.js";
import type { Scope } from "./scope.js";
import { isShellsOwn } from "./special-variables.js";
import { expandedName, rootsOf, walk } from "./syntax.js";

/** The first variable that a template reads and that is set nowhere. A default says that an empty value is meant. */
export function findUnset(template: Lambda, { variables }: Scope): string | undefined {
  let unset: string | undefined;
  for (const root of rootsOf(template)) {
    walk(root, (node) => {
      const expanded = expandedName(node) ?? "";
      const name = template.modified.get(expanded)?.parameter ?? expanded;
      const isKnown = variables.has(name) || template.names.includes(name) || isShellsOwn(name);
      if (node.type === "ParameterExpansion" && node.operation?.type === "Default") return false;
      if (/^[A-Za-z_]/.test(name) && !isKnown) unset ??= name;
      // Code may set variables of its own.
      return node.type !== "CommandExpansion";
    });
  }
  return unset;
}
