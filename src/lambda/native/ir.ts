import type { Expression } from "../../arith/expression.js";
import type { ByteString } from "../../base/bytes.js";
import type * as runtime from "./runtime/index.js";
import type { Machine } from "./runtime/machine.js";
import type { Segment } from "./runtime/patterns.js";

/** A function, or the name of one in the runtime. Each takes the machine first, and a `Text` as its start and end. */
export type Helper = keyof typeof runtime | ((m: Machine, ...args: never[]) => unknown);

export type Argument = Text | Scalar | Glob | { readonly kind: "data"; readonly value: object };

export interface HelperCall<Kind extends string> {
  readonly kind: Kind;
  readonly helper: Helper;
  readonly args: readonly Argument[];
}

/** A place for a value, told from others by identity. */
export interface Slot {
  readonly kind: "slot";
  /** While it is being lowered: the text that it is sure to hold at this point of the code. */
  known?: ByteString;
}

/** Counted from 1. "listed" is the parameter that the innermost `eachParameter` has reached. */
export type Position = number | "listed";

/** Bytes: at run time, a range of the machine's memory. */
export type Text =
  | { readonly kind: "literal"; readonly bytes: ByteString }
  | { readonly kind: "parameter"; readonly position: Position }
  /** Any number of arguments: `member` for each parameter. As a text, they are joined by spaces. */
  | { readonly kind: "list"; readonly member: Text }
  | Slot
  /** The helper returns the start, and leaves the end in the machine. */
  | HelperCall<"range">
  /** The helper bails out, or the subject passes unchanged. */
  | { readonly kind: "checked"; readonly helper: Helper; readonly subject: Text }
  | { readonly kind: "decimal"; readonly value: Scalar }
  | { readonly kind: "printed"; readonly steps: readonly Step[] }
  | { readonly kind: "choice"; readonly test: Scalar; readonly yes: Text; readonly no: Text };

/** A number or a truth. */
export type Scalar =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "status" }
  | HelperCall<"compute">
  /** The number that a text spells, which lies in `source` if not in the machine. The helper reads all but plain digits. */
  | (HelperCall<"parsed"> & { readonly text: Text; readonly source?: { readonly view: DataView } })
  | Arithmetic
  | { readonly kind: "after"; readonly steps: readonly Step[]; readonly value: Scalar }
  | { readonly kind: "not"; readonly operand: Scalar }
  | { readonly kind: "operator"; readonly operator: Operator; readonly left: Scalar; readonly right: Scalar }
  | { readonly kind: "logical"; readonly operator: "&&" | "||"; readonly left: Scalar; readonly right: Scalar };

/**
 * An expression whose names stand for operands.
 * The shell's grammar has only integers. In fnsh's, the machine's `isFloat` tells the type of each operand and of the
 * result, and an operand may be NaN, which matters only if it is reached.
 */
export interface Arithmetic {
  readonly kind: "arithmetic";
  readonly grammar: "shell" | "fnsh";
  readonly expression: Expression;
  readonly operands: ReadonlyMap<string, Scalar>;
  /** A division of integers that leaves a remainder bails out. */
  readonly refusesRemainders?: boolean;
}

export type Operator = "<" | "<=" | ">" | ">=" | "===" | "!==";

/** A pattern, as the pieces between its stars. */
export interface Glob {
  readonly kind: "glob";
  readonly segments: readonly ({ readonly text: Text } & Partial<Pick<Segment, "sets" | "prefilter">>)[];
}

/** What a `leave` jumps out of, told from others by identity. */
export interface Block {
  readonly kind: "block";
  readonly steps: Step[];
}

export type Step =
  | { readonly kind: "print"; readonly text: Text }
  | HelperCall<"call">
  /** Runs the steps, then gives the helper the position at which their output starts. */
  | (HelperCall<"transform"> & { readonly steps: readonly Step[] })
  | { readonly kind: "assign"; readonly slot: Slot; readonly text: Text }
  | { readonly kind: "setStatus"; readonly value: Scalar }
  | { readonly kind: "succeedIf"; readonly test: Scalar }
  | { readonly kind: "if"; readonly test: Scalar; readonly yes: readonly Step[]; readonly no: readonly Step[] }
  | { readonly kind: "eachParameter"; readonly steps: readonly Step[]; readonly between: ByteString }
  | Block
  | { readonly kind: "leave"; readonly block: Block };

export const STATUS: Scalar = { kind: "status" };
export const literal = (bytes: ByteString): Text => ({ kind: "literal", bytes });
export const number = (value: number): Scalar => ({ kind: "number", value });
export const data = (value: object): Argument => ({ kind: "data", value });
export const not = (operand: Scalar): Scalar => ({ kind: "not", operand });
export const print = (text: Text): Step => ({ kind: "print", text });
export const setStatus = (value: number): Step => ({ kind: "setStatus", value: number(value) });
export const checked = (helper: Helper, subject: Text): Text => ({ kind: "checked", helper, subject });
export const range = (helper: Helper, ...args: Argument[]): Text => ({ kind: "range", helper, args });
export const call = (helper: Helper, ...args: Argument[]): Step => ({ kind: "call", helper, args });
export const compute = (helper: Helper, ...args: Argument[]): Scalar => ({ kind: "compute", helper, args });

/** The bytes of a text that is written out. */
export function fixedText(text: Text | undefined): ByteString | undefined {
  return text?.kind === "literal" ? text.bytes : undefined;
}

/** The same, or those that a variable was last given. */
export function knownText(text: Text): ByteString | undefined {
  return text.kind === "slot" ? text.known : fixedText(text);
}

export function fixedTexts(texts: readonly Text[]): ByteString[] | undefined {
  const all = texts.map(fixedText);
  return all.every((bytes) => bytes !== undefined) ? all : undefined;
}

/** What a helper prints. */
export function printedBy(helper: Helper, ...args: Argument[]): Text {
  return { kind: "printed", steps: [call(helper, ...args)] };
}

export function transform(helper: Helper, steps: readonly Step[], ...args: Argument[]): Step {
  return { kind: "transform", helper, args, steps };
}

/** A text after a helper has changed it in place. */
export function transformed(helper: Helper, text: Text, ...args: Argument[]): Text {
  return { kind: "printed", steps: [transform(helper, [print(text)], ...args)] };
}

/** One text of `member` for each parameter. */
export function joined(member: Text, between: ByteString): Text {
  return { kind: "printed", steps: [{ kind: "eachParameter", steps: [print(member)], between }] };
}

export function concat(texts: readonly Text[], separator: ByteString = ""): Text {
  const pieces: Text[] = [];
  for (const text of texts.flatMap((each, position) => (position > 0 ? [literal(separator), each] : [each]))) {
    const last = pieces.at(-1);
    if (text.kind !== "literal") pieces.push(text);
    else if (last?.kind === "literal") pieces[pieces.length - 1] = literal(last.bytes + text.bytes);
    else if (text.bytes !== "") pieces.push(text);
  }
  return pieces.length > 1 ? { kind: "printed", steps: pieces.map(print) } : (pieces[0] ?? literal(""));
}
