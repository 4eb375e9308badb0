import type { KernelOptions } from "../../base/outcomes.js";
import { boundCode, type ItemCode } from "./generate.js";
import type { Position } from "./ir.js";
import type { ItemSkipper } from "./item-skipper.js";
import { bailOut, type Machine } from "./runtime/machine.js";
import { trimNewlines } from "./runtime/text.js";

/** By position in the block. A value lies in the machine's output. */
export interface BlockResults {
  readonly statuses: Int16Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Runs the item that the machine has loaded and some of those after it, and returns the position of the next. */
export type ItemLoop = (from: number, to: number, results: BlockResults, ...input: unknown[]) => number;

export interface LoopOptions extends KernelOptions {
  readonly trimsNewlines?: boolean;
  /** The code is right only for items with as many parameters as the first. */
  readonly usesCount?: boolean;
  readonly skipper?: ItemSkipper;
}

export const ENOUGH_OUTPUT = 1024 * 1024;

export function itemLoop(item: ItemCode, hasParameters: boolean, machine: Machine, options: LoopOptions): ItemLoop {
  // As constants of the function, the machine and its memory are built into the optimized code.
  const names = { ...Object.fromEntries(item.imports), m: machine, bailOut, trimNewlines, skipper: options.skipper };
  return new Function(...Object.keys(names), loopCode(item, hasParameters, options))(...Object.values(names));
}

/** The item's code stands in the loop itself, since V8 inlines only so much, and its helpers need all of that. */
function loopCode(item: ItemCode, hasParameters: boolean, options: LoopOptions): string {
  return `"use strict"; return function runItems(from, to, { statuses, starts, ends }, inputStarts, inputEnds, firsts) {
    const { shift, top, windowLow, windowHigh, outputStart } = m;
    let position = from;
    items: for (; position < to; position++) {
      ${hasParameters ? recordCode(item, options) : PLAIN_CODE}
      m.position = position;
      ${item.imports.has("captureOutput") || item.imports.has("itemText") ? "m.top = top;" : ""}
      ${options.yields === "status" ? "" : `if (m.at - outputStart >= ${ENOUGH_OUTPUT}) break; starts[position] = m.at;`}
      ${item.code}
      ${options.yields === "status" ? "if (m.at !== outputStart) bailOut();" : valueCode(options)}
      statuses[position] = status;
      m.statusBits |= status;
      ${options.skipper && options.yields === "status" && !hasParameters ? SKIP_CODE : ""}
    }
    return position;
  };`;
}

const PLAIN_CODE = `
  const first = position, count = 1, start = inputStarts[position], end = inputEnds[position];
  if (start < windowLow || end > windowHigh) break;
  const s1 = (start + shift) | 0, e1 = (end + shift) | 0;`;

const SKIP_CODE = "if (status === 1) position = skipper.skipFrom(m, position + 1, end, statuses) - 1;";

function recordCode({ parameters }: ItemCode, { usesCount }: LoopOptions): string {
  const inWindow = (position: Position): string => `
    ${position === "listed" ? "for (let listed = 1; listed <= count; listed++)" : `if (${position} <= count)`}
      if (inputStarts[first + ${position} - 1] < windowLow || inputEnds[first + ${position} - 1] > windowHigh) break items;`;
  return `
    const first = firsts[position], count = firsts[position + 1] - first;
    ${usesCount ? "if (count !== m.parameterCount) break;" : "m.parameterCount = count;"}
    ${[...parameters].map(inWindow).join("")}
    const s1 = ${boundCode("Starts", 1)}, e1 = ${boundCode("Ends", 1)};`;
}

function valueCode({ yields, terminator, trimsNewlines }: LoopOptions): string {
  return `
    ${trimsNewlines ? "trimNewlines(m, starts[position]);" : ""}
    ends[position] = m.at;
    ${yields === "value" ? `m.bytes[m.at++] = ${Number(terminator)};` : ""}`;
}
