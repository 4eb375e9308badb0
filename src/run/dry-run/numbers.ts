import type { SyntaxNode } from "unbash";
import type { Item } from "../../base/item-block.js";
import { findCaptures } from "../../lambda/captures.js";
import { findEffects } from "../../lambda/effects.js";
import type { CodeLambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { compileShellText } from "../../lambda/shell/compile.js";
import type { Filler } from "./words.js";

const WHOLE_NUMBER = /^(?:0|[1-9]\d*)$/;
const OPERAND = /\$\{(\w+)\}|\$(\d|[A-Za-z_]\w*)|\b([A-Za-z_]\w*)/g;

/** Writes whole numbers into an expression whose only names are the item's. */
export function arithmeticFiller(node: SyntaxNode, { source, names }: CodeLambda): Filler | undefined {
  if (node.type !== "ArithmeticExpansion" && node.type !== "ArithmeticCommand") return undefined;
  const text = source.slice(node.pos, node.end);
  if (!/^\$?\(\([\d\s()+*/%<>=!&|^?:-]*\)\)$/.test(text.replace(OPERAND, "1"))) return undefined;
  return ({ parameters, index }) => {
    let isKnown = true;
    const filled = text.replace(OPERAND, (_, braced, plain, bare) => {
      const name = braced ?? plain ?? bare;
      const place = /^\d+$/.test(name) ? Number(name) - 1 : names.indexOf(name);
      const value = name === "FNSH_INDEX" ? String(index) : (parameters[place] ?? "");
      isKnown &&= WHOLE_NUMBER.test(value);
      return value;
    });
    return isKnown ? filled : undefined;
  };
}

/** Whether the lambda's guards would neither refuse nor change anything of an item, so that a plan can do without them. */
export function guardsPassedBy(lambda: CodeLambda, scope: Scope): (item: Item) => boolean {
  if (!compileShellText(lambda, scope, false).checksValues) return () => true;
  const { source, names, modified } = lambda;
  const derivesValues =
    modified.size > 0 ||
    findEffects(lambda, scope).assigned.size > 0 ||
    findCaptures(lambda, scope).functions.length > 0 ||
    /`|\$\((?!\()|\$\{(?!\w+\})|[\w#}"']\$|\$(?:\d|\{\w+\})[\w"']|\$[@*]/.test(source);
  const places = [...source.matchAll(/\$\{?(\d+)/g)].map(([, place]) => Number(place));
  const needed = Math.max(names.length, ...places);
  return ({ parameters }) =>
    !derivesValues && parameters.length >= needed && parameters.every((value) => WHOLE_NUMBER.test(value));
}

/** The parameter that is sure to be refused as no number: the lambda is one command, which takes no branch before it. */
export function nonNumberFinder({ source, tree }: CodeLambda): Filler {
  const isOneCommand = tree.commands.length === 1 && tree.commands[0].command.type === "Command";
  const sums = /\$\(\((?:(?:\$[1-9]|\d+) *[-+*/%] *)*(?:\$[1-9]|\d+)\)\)/g;
  const tight = source.replace(/(?<=\$\(\() +| +(?=\)\))/g, "");
  const isCertain = isOneCommand && !/[`'\\#&<>[]|\$[({]/.test(tight.replace(sums, ""));
  const places = isCertain ? ((tight.match(sums) ?? []).join("").match(/(?<=\$)\d/g) ?? []) : [];
  return ({ parameters }) => {
    const doubtful = places
      .map((place) => parameters[Number(place) - 1])
      .find((value = "") => !WHOLE_NUMBER.test(value));
    return doubtful !== undefined && /^[ -~]{1,200}$/.test(doubtful) && /[^\d .+-]/.test(doubtful)
      ? doubtful
      : undefined;
  };
}
