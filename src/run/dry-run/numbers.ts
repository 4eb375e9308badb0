import type { ByteString } from "../../base/bytes.js";
import type { Item } from "../../base/item-block.js";
import type { CodeLambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import type { Use } from "../../lambda/shell/guards.js";
import { type Filler, fillerOf } from "./values.js";

const WHOLE_NUMBER = /^(?:0|[1-9]\d*)$/;

/** Only a whole number means the same wherever it is written. */
export function onlyNumbers(fill: Filler | undefined): Filler {
  return (item) => {
    const value = fill?.(item);
    return value !== undefined && WHOLE_NUMBER.test(value) ? value : undefined;
  };
}

/** Whether these checks would neither refuse nor change anything of an item, so that a plan can do without them. */
export function checksPassedBy(checks: readonly Use[], lambda: CodeLambda, scope: Scope): (item: Item) => boolean {
  const asWritten = (word: ByteString): ByteString =>
    word.slice(1, -1).replace(/\$\{(\w+)\}/g, (text, name) => lambda.modified.get(name)?.text ?? text);
  const values = checks
    .filter(({ isParameter }) => isParameter)
    .map(({ word }) => onlyNumbers(fillerOf(asWritten(word), lambda, scope)));
  // Without these signs, no part of an item can run a command, however it is joined or carried.
  const hasSigns = ({ text, parameters }: Item): boolean =>
    (lambda.hasKey ? [text, ...parameters] : parameters).some((value) => /[$`<>]/.test(value));
  return (item) => checks.length === 0 || (!hasSigns(item) && values.every((fill) => fill(item)));
}

/** The parameter that is sure to be refused as no number: the lambda is one command, which takes no branch before it. */
export function nonNumberFinder({ source, tree, exactness }: CodeLambda): Filler {
  const isOneCommand =
    exactness === "exact" && tree.commands.length === 1 && tree.commands[0].command.type === "Command";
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
