import { parse } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import type { Scope } from "../scope.js";
import { walk } from "../syntax.js";

/** A function's body with `return` for each `exit`, so that it ends the item and not the worker. Nothing, if in doubt. */
export function exitsAsReturns(body: ByteString, { functions, aliases }: Scope): ByteString | undefined {
  const tree = parse(body);
  let isSure = !tree.errors?.length && !["exit", "return"].some((name) => functions.has(name) || aliases.has(name));
  const places: number[] = [];
  walk(tree, (node) => {
    if (node.type === "Command" && node.name?.text === "exit") places.push(node.name.pos);
    // A `return` in `${ …; }` would end only that.
    if (node.type === "CommandExpansion" && node.text.startsWith("${")) isSure = false;
    return !/^(?:Subshell|CommandExpansion|ProcessSubstitution)$/.test(node.type);
  });
  if (!isSure || places.length === 0) return undefined;
  return places
    .sort((one, other) => other - one)
    .reduce((text, at) => `${text.slice(0, at)}return${text.slice(at + "exit".length)}`, body);
}
