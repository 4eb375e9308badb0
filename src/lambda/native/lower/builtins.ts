import {
  compute,
  concat,
  fixedText,
  literal,
  number,
  print,
  type Step,
  setStatus,
  type Text,
  transform,
} from "../ir.js";
import { toInteger } from "./arithmetic.js";
import { lowerTest } from "./conditions.js";
import { type Context, refuse, storeOnce, unsupported } from "./context.js";
import { lowerLoopJump } from "./loop.js";
import { lowerPrintf } from "./printf.js";

type Builtin = (args: readonly Text[], context: Context) => Step[];

export const BUILTINS = new Map<string | undefined, Builtin>([
  [":", (args) => ignoring(args, 0)],
  ["true", (args) => ignoring(args, 0)],
  ["false", (args) => ignoring(args, 1)],
  ["echo", lowerEcho],
  ["printf", lowerPrintf],
  ["test", (args, context) => [{ kind: "succeedIf", test: lowerTest(args, context) }]],
  ["[", (args, context) => [{ kind: "succeedIf", test: lowerTest(insideBrackets(args), context) }]],
  ["return", (args, context) => lowerJump("return", args, context)],
  ["break", (args, context) => lowerLoopJump("break", args, context)],
  ["continue", (args, context) => lowerLoopJump("continue", args, context)],
  ["exit", (args, context) => lowerJump("exit", args, context)],
]);

/** The arguments are still expanded, which may fail. */
function ignoring(args: readonly Text[], status: number): Step[] {
  const steps: Step[] = [];
  for (const text of args) storeOnce(text, steps);
  return [...steps, setStatus(status)];
}

function lowerEcho(args: readonly Text[], { traits }: Context): Step[] {
  const option = traits.has("echo -e") ? /^-[ne]+$/ : traits.has("echo -n") ? /^-n$/ : undefined;
  const flags = option?.exec(fixedText(args[0]) ?? "")?.[0] ?? "";
  const words = concat(flags ? args.slice(1) : args, " ");
  const resolves = flags.includes("e");
  const forbidsEscapes = number(Number(!resolves && !traits.has("echo keeps backslashes")));
  const plain = transform("requirePlainEcho", [print(words)], forbidsEscapes);
  const ending = print(literal(flags.includes("n") ? "" : "\n"));
  return [resolves ? transform("resolveEscapes", [plain]) : plain, ending, setStatus(0)];
}

function insideBrackets(args: readonly Text[]): readonly Text[] {
  return fixedText(args.at(-1)) === "]" ? args.slice(0, -1) : refuse('it has a "[" without its "]"');
}

function lowerJump(name: "return" | "exit", args: readonly Text[], context: Context): Step[] {
  let { frame } = context;
  while (name === "exit" && frame.kind === "function" && frame.parent) frame = frame.parent;
  // Shells differ on a `return` from a subshell, and on whether `!` negates the status on its way out.
  const isUnsure = context.negated || (name === "return" && frame.kind === "subshell");
  if (isUnsure || args.length > 1 || (args.length === 0 && !context.progress.knowsStatus)) unsupported(name);
  if (args.length === 0) context.progress.statusReads++;
  frame.isLeft = true;
  const steps = args.map((text): Step => ({ kind: "setStatus", value: compute("exitStatus", toInteger(text, false)) }));
  return [...steps, { kind: "leave", block: frame.block }];
}
