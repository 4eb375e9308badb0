import type { Pipeline } from "unbash";
import { call, STATUS, type Step } from "../ir.js";
import { lowerSubshell } from "./commands.js";
import { type Context, refuse } from "./context.js";
import { lowerSimpleCommand } from "./simple-command.js";

/** Any command, and after it programs that filter its output. */
export function lowerPipeline(node: Pipeline, context: Context): Step[] {
  const [first, ...filters] = node.commands;
  if (node.operators.some((operator) => operator !== "|")) refuse("it has a pipeline");
  const captured: Context = { ...context, output: "captured" };
  const { pos, end } = first;
  let steps: Step[] = [
    ...lowerSubshell([{ type: "Statement", pos, end, command: first, background: false }], captured),
    // With no failure in it, pipefail changes nothing.
    call("requireZero", STATUS),
  ];
  for (const filter of filters) {
    if (filter.type !== "Command") refuse("it has a pipeline");
    const isLast = filter === filters.at(-1);
    const input = { steps, isTrimmed: isLast && node === context.lastSubstituted };
    steps = lowerSimpleCommand(filter, isLast ? context : captured, input);
  }
  return steps;
}
