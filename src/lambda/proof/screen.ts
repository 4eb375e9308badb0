import { singleQuote } from "../../argv/posix-word.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { type GroupStdin, type ItemBlock, itemAt } from "../../base/item-block.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import type { ShellText } from "../shell/compile.js";
import { helpersFor } from "../shell/helpers.js";
import { findHazard, type Hazard } from "./find.js";
import { areHazardous, hazardTest, isHazardous, mayBeHazardous } from "./shape.js";

export interface Refusal {
  readonly position: number;
  readonly fault: string;
}

/** Finds the first of the items `from .. to` that must not run. */
export type Screen = (block: ItemBlock, from: number, to: number) => Refusal | undefined;

/** Keeps items that could run a command from a lambda that might evaluate them. The proof waits for the first such item. */
export function screenFor(
  lambda: Lambda,
  { plainBody }: Pick<ShellText, "plainBody">,
  scope: Scope,
  areLines: boolean,
  groupStdin?: GroupStdin,
): Screen {
  const hazards = new Map<boolean, Hazard | undefined>();
  const hazardFor = (hasOneParameter: boolean): Hazard | undefined => {
    if (!hazards.has(hasOneParameter))
      hazards.set(hasOneParameter, findHazard(lambda, plainBody, scope, hasOneParameter));
    return hazards.get(hasOneParameter);
  };
  return (block, from, to) => {
    // One look at many items.
    const texts = areLines || lambda.hasKey ? textIn({ items: block.items }, from, to) : "";
    const isDoubtful = groupStdin !== undefined || mayBeHazardous(areLines ? texts : texts + textIn(block, from, to));
    if (!isDoubtful || !hazardFor(false)) return undefined;
    for (let position = from; position < to; position++) {
      const { text, parameters, index } = itemAt(block, position);
      const hazard = hazardFor(parameters.length === 1);
      if (!hazard) continue;
      const isRefused = areLines
        ? (lambda.hasKey && isHazardous(text, hazard)) ||
          hasHazardousLine(groupStdin?.(index).pieces() ?? [toBuffer(text)], hazard)
        : areHazardous(parameters, hazard) || (lambda.hasKey && areHazardous([text, ...parameters], hazard));
      if (isRefused) return { position, fault: `it ${describe(hazard)}; --trusted lets it through` };
    }
    return undefined;
  };
}

/** The same check in the lambda's own text, for a shell that gets its items without us. */
export function withScreen(lambda: Lambda, compiled: ShellText, scope: Scope, hasOneParameter: boolean): ShellText {
  const hazard = findHazard(lambda, compiled.plainBody, scope, hasOneParameter);
  if (!hazard) return compiled;
  const refuse = `__fnsh_refuse ${singleQuote(fromText(`an item ${describe(hazard)}`))} "$*"`;
  const body = `if ${hazardTest(hazard)}; then ${refuse} || return ${compiled.failureStatus}; fi; ${compiled.body}`;
  return { ...compiled, body, helpers: helpersFor(body, scope.dialect), hasGuards: true };
}

function hasHazardousLine(pieces: Iterable<Buffer>, hazard: Hazard): boolean {
  for (const piece of pieces) {
    const lines = piece.toString("latin1");
    if (mayBeHazardous(lines) && lines.split("\n").some((line) => isHazardous(line, hazard))) return true;
  }
  return false;
}

function describe({ construct }: Hazard): string {
  return `could run a command by way of ${construct}`;
}

function textIn({ items, parameters }: Omit<ItemBlock, "firstIndex">, from: number, to: number): ByteString {
  const { bytes, starts, ends } = parameters?.list ?? items;
  const [first, last] = parameters ? [parameters.firsts[from], parameters.firsts[to]] : [from, to];
  return first === last ? "" : bytes.toString("latin1", starts[first], ends[last - 1]);
}
