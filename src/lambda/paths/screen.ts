import type { ItemBlock } from "../../base/item-block.js";
import { isKey, type Lambda } from "../lambda.js";
import type { Screen } from "../proof/screen.js";
import type { Scope } from "../scope.js";
import { findPathParts, findTemplateParts, type PathPart } from "./parts.js";

/** Finds the items that would lose a part that has no guard, or that may lose one that has. */
export function pathScreen(lambda: Lambda, scope: Scope, kind: "guarded" | "unguarded"): Screen | undefined {
  const parts = findPathParts(lambda, scope).filter(
    ({ guardedAt }) => (guardedAt !== undefined) === (kind === "guarded"),
  );
  return screenOf(parts, lambda);
}

/** For a template whose value is a path to write. */
export function templateScreen(template: Lambda, scope: Scope): Screen | undefined {
  return screenOf(findTemplateParts(template, scope), template);
}

function screenOf(parts: readonly PathPart[], lambda: Lambda): Screen | undefined {
  if (parts.length === 0) return undefined;
  const checks = parts.map(({ names, fault }) => ({
    fault,
    hasKey: names.some((name) => isKey(name, lambda)),
    offsets: names.map((name) => (Number(name) || lambda.names.indexOf(name) + 1) - 1).filter((offset) => offset >= 0),
  }));
  return (block, from, to) => {
    const { starts, ends } = block.items;
    for (let position = from; position < to; position++)
      for (const { fault, hasKey, offsets } of checks) {
        if (hasKey && starts[position] < ends[position]) continue;
        if (offsets.every((offset) => isEmpty(block, position, offset))) return { position, fault };
      }
    return undefined;
  };
}

function isEmpty({ items, parameters }: ItemBlock, position: number, offset: number): boolean {
  if (!parameters) return offset > 0 || items.starts[position] === items.ends[position];
  const entry = parameters.firsts[position] + offset;
  return entry >= parameters.firsts[position + 1] || parameters.list.starts[entry] === parameters.list.ends[entry];
}
