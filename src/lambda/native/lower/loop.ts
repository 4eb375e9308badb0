import type { For } from "unbash";
import { type Block, call, fixedText, type Step, setStatus, type Text } from "../ir.js";
import { lowerList } from "./commands.js";
import { type Context, refuse, storeOnce, unsupported } from "./context.js";
import { slotToAssign } from "./variables.js";
import { lowerFields, valueToSplit } from "./words.js";

/** `for` over words whose number is known. The body is written out once for each. */
export function lowerFor({ name, wordlist, body }: For, context: Context): Step[] {
  const words = (wordlist ?? []).flatMap((word) =>
    lowerFields(word, context).map((field) =>
      field.kind === "list" || valueToSplit(field, word) ? refuse("it has a loop") : field,
    ),
  );
  if (words.length === 0) refuse("it has a loop");
  const whole: Block = { kind: "block", steps: [] };
  for (const text of words.map((word) => storeOnce(word, whole.steps))) {
    const round: Block = { kind: "block", steps: [{ kind: "assign", slot: slotToAssign(name.text, context), text }] };
    const loop = { frame: context.frame, break: whole, continue: round };
    context.progress.knowsStatus = false;
    round.steps.push(...lowerList(body, { ...context, loop, conditional: true }));
    whole.steps.push(round);
  }
  return [whole];
}

export function lowerLoopJump(name: "break" | "continue", args: readonly Text[], context: Context): Step[] {
  const { loop, frame, negated, yields } = context;
  if (args.length > 1 || args.some((count) => fixedText(count) !== "1") || negated) unsupported(name);
  if (loop?.frame === frame) return [setStatus(0), { kind: "leave", block: loop[name] }];
  // In a function or a subshell each shell does something else, so an item that gets here is left to it.
  if (name === "break" || frame.kind !== "lambda" || yields === "value") return [call("bailOut")];
  // Outside a loop, `continue` ends the item: a success, or a no from a predicate.
  frame.isLeft = true;
  return [setStatus(yields === "status" ? 1 : 0), { kind: "leave", block: frame.block }];
}
