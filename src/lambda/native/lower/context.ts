import type { Statement } from "unbash";
import { type ByteString, toText } from "../../../base/bytes.js";
import type { Yield } from "../../../base/outcomes.js";
import type { Lambda } from "../../lambda.js";
import type { Scope } from "../../scope.js";
import type { Block, Slot, Step, Text } from "../ir.js";
import type { Traits } from "./traits.js";

/** Thrown when a lambda needs a shell. It is no Error: that is an everyday answer, and a stack trace takes time. */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** The lambda itself, a call of a function, or a subshell. */
export interface Frame {
  readonly kind: "lambda" | "function" | "subshell";
  readonly parent?: Frame;
  readonly variables: Map<string, Slot>;
  /** Its code. Variables get their first values at the start of it. */
  readonly block: Block;
  /** A `return` or `exit` jumps out of the block. */
  isLeft?: boolean;
}

/** What is learned while one lambda is lowered. */
export class Progress {
  /** The code is right only for items with the given number of parameters. */
  usesCount = false;
  printsOnStderr?: boolean;
  /** Every shell has the same `$?` here. */
  knowsStatus = false;
  statusReads = 0;
  substitutions = 0;
  size = 0;
}

/** With a number, `$@` is that many words. With "many", which is two or more, it is a loop that only some uses allow. */
export type ParameterCount = number | "many";

export interface Context {
  readonly lambda: Lambda;
  readonly scope: Scope;
  readonly traits: Traits;
  readonly yields: Yield;
  readonly parameterCount: ParameterCount;
  readonly progress: Progress;
  readonly frame: Frame;
  /** The innermost function being inlined, which has its own `$1` and follows the shell's ordinary rules. */
  readonly call?: { readonly args: readonly Text[]; readonly stack: readonly string[] };
  /** This code may be passed over while later code of its frame runs. */
  readonly conditional?: boolean;
  /** This code stands after a `!`. */
  readonly negated?: boolean;
  /** Where this code prints, if not on the item's stdout. */
  readonly output?: "stderr" | "captured";
  /** The last command of the innermost `$(…)`. */
  readonly lastSubstituted?: Statement["command"];
  /** The innermost `for`, and the blocks that its jumps leave. */
  readonly loop?: { readonly frame: Frame; readonly break: Block; readonly continue: Block };
}

/** Inlining can multiply a lambda's size, and V8 does not optimize huge functions. */
const MAX_SIZE = 1000;

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function unsupported(text: ByteString): never {
  return refuse(`it uses ${excerpt(text)}`);
}

export function excerpt(text: ByteString): string {
  return JSON.stringify(toText(text.length > 40 ? `${text.slice(0, 40)}...` : text));
}

/** Counts one more node against the limit of size. */
export function countNode({ progress }: Context): void {
  if (++progress.size > MAX_SIZE) refuse("it is too long");
}

export function newFrame(kind: Frame["kind"], parent?: Frame): Frame {
  return { kind, parent, variables: new Map(), block: { kind: "block", steps: [] } };
}

/** A value that can be used many times but is computed once, by a step that is added to `steps`. */
export function storeOnce(text: Text, steps: Step[]): Text {
  if (text.kind === "literal" || text.kind === "parameter") return text;
  const slot: Slot = { kind: "slot" };
  steps.push({ kind: "assign", slot, text });
  return slot;
}
