import { createHash } from "node:crypto";
import type { ByteString } from "../../base/bytes.js";
import { toExactText } from "../../base/exact-text.js";
import type { Item } from "../../base/item-block.js";
import type { Form } from "../../lambda/form.js";
import type { Description } from "../description.js";

export const VERSION = 1;
const MAX_LAMBDA_TEXT = 200;
const MAX_ITEM_TEXT = 16 * 1024;
const SUFFIXES: Partial<Record<Form, string>> = { command: "f", arithmetic: "a" };

/** What every line of one job starts with. */
export interface Heading {
  readonly version: number;
  readonly command: string;
  readonly lambda?: string;
  readonly lambdaHash?: string;
}

/** Which item a line is about. In the file its strings are exact text, and everywhere else bytes. */
export interface Content {
  readonly item?: ByteString;
  readonly parameters?: readonly ByteString[];
  readonly itemHash?: string;
}

/** What every line of one run starts with. */
export interface Opening extends Heading {
  /** Tells runs apart. The first release did not write it. */
  readonly started?: string;
  /** The run took its items in groups. */
  readonly grouped?: boolean;
  /** Those are groups of `--by`, so a line's item is a key. */
  readonly keyed?: boolean;
}

/** A line, as it is read. A resume needs only its opening, its content and `succeeded`, so the rest may be missing. */
export interface Entry extends Content {
  readonly opening: Opening;
  readonly succeeded: boolean;
  readonly index?: number;
  readonly status?: number;
  readonly fault?: ByteString;
  readonly time?: string;
  readonly seconds?: number;
  readonly host?: ByteString;
}

export function headingOf({ verb, reverses, lambda: { form, source: lambda } }: Description): Heading {
  const command = `${verb}${SUFFIXES[form] ?? ""}${reverses ? " -v" : ""}`;
  return lambda.length > MAX_LAMBDA_TEXT
    ? { version: VERSION, command, lambdaHash: createHash("sha256").update(lambda, "latin1").digest("hex") }
    : { version: VERSION, command, lambda: toExactText(lambda) };
}

export function contentOf({ text, parameters }: Item, mustHash: boolean): Content {
  const size = parameters.reduce((sum, parameter) => sum + parameter.length + 1, 0);
  if (mustHash || Math.max(text.length, size) > MAX_ITEM_TEXT) return { itemHash: hashOf(text, parameters) };
  return parameters.length === 1 && parameters[0] === text ? { item: text } : { item: text, parameters };
}

/** The keys and values of a content, as they stand in a line. */
export function spellContent({ item = "", parameters, itemHash }: Content): string {
  if (itemHash !== undefined) return `"itemHash":"${itemHash}"`;
  const rest = parameters ? `,"parameters":${JSON.stringify(parameters.map(toExactText))}` : "";
  return `"item":${JSON.stringify(toExactText(item))}${rest}`;
}

/** Equal for equal contents, and for no others. A plain item is its own key; the others start with what is no byte. */
export function keyOf({ item = "", parameters, itemHash }: Content): string {
  if (itemHash !== undefined) return `\u0100${itemHash}`;
  if (!parameters || (parameters.length === 1 && parameters[0] === item)) return item;
  return `\u0101${joinExactly(item, parameters)}`;
}

/** Of `joinExactly`, in pieces, since a group may have millions of parameters. */
function hashOf(text: ByteString, parameters: readonly ByteString[]): string {
  const hash = createHash("sha256");
  let piece = joinExactly(text, []);
  for (const parameter of parameters) {
    piece += `${parameter.length}:${parameter}`;
    if (piece.length < MAX_ITEM_TEXT) continue;
    hash.update(piece, "latin1");
    piece = "";
  }
  return hash.update(piece, "latin1").digest("hex");
}

/** The lengths keep ("a b", "c") apart from ("a", "b c"). */
function joinExactly(text: string, parameters: readonly string[]): string {
  return parameters.reduce(
    (joined, parameter) => `${joined}${parameter.length}:${parameter}`,
    `${text.length}:${text}`,
  );
}
