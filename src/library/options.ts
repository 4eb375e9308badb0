import { didYouMean } from "../argv/suggest.js";
import { type Given, type OptionRows, optionsOfVerb, VERB_OPTIONS, type VerbOption } from "../jobs/options/table.js";
import type { VerbName } from "../verbs/table.js";
import { bytesOf, type Text } from "./text.js";

/** The options of one verb: each long option of the command in camelCase, and those that only a program can give. */
export type OptionsOf<Verb extends VerbName> = {
  readonly [Name in keyof OptionRows as Has<Verb, OptionRows[Name]> extends true ? CamelCase<Name> : never]?: Values<
    OptionRows[Name]
  >;
} & Hooks &
  (Has<Verb, OptionRows["dry-run"]> extends true ? ProgressHook : unknown);

export interface Hooks {
  /** Ends the run and all that it started. The verb then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives what the lambda prints on stderr, which otherwise goes to this process's. */
  readonly onStderr?: (bytes: Uint8Array) => void;
}

export interface ProgressHook {
  /** Receives the counts that the command's bar shows, whenever they change. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  /** The items that have finished, failed or were passed over. */
  readonly done: number;
  readonly failed: number;
  readonly skipped: number;
  /** Unknown while a pipe is open, and estimated for a long file. */
  readonly total?: number;
  readonly isTotalExact: boolean;
}

type CamelCase<Name> = Name extends `${infer First}-${infer Rest}` ? `${First}${Capitalize<CamelCase<Rest>>}` : Name;

type Has<Verb, Row> = Row extends { commandOnly: true }
  ? false
  : Row extends { only: readonly (infer Owner)[] }
    ? [Verb] extends [Owner]
      ? true
      : false
    : Row extends { except: readonly (infer Other)[] }
      ? [Extract<Verb, Other>] extends [never]
        ? true
        : false
      : true;

type Values<Row> = Row extends { value: string; repeats: true } ? Value<Row> | readonly Value<Row>[] : Value<Row>;

type Value<Row> = Row extends { value: "N" }
  ? number | (Row extends { choices: readonly (infer Word)[] } ? Word : never)
  : Row extends { value: "TIME" | "SIZE" | "N/s" }
    ? number | string
    : Row extends { value: string }
      ? Row extends { value: "FILE" | "DIR" }
        ? Text
        : string
      : boolean;

const HOOKS = ["signal", "onStderr", "onProgress", "stdin"];
/** One object may hold these for several verbs. */
const IGNORED_ELSEWHERE = ["invert", "reverse"];

export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
}

/** A program's options, in the order of their keys, as the table has them. */
export function givenIn(options: object, verb: VerbName): Given[] {
  const own = optionsOfVerb(verb);
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || value === null || HOOKS.includes(key)) return [];
    const row = own.find(({ name, commandOnly }) => !commandOnly && camelCase(name) === key);
    if (row) return valuesOf(row, value).map((text) => ({ name: row.name, value: text }));
    if (!IGNORED_ELSEWHERE.includes(key)) complainOf(key, verb);
    return [];
  });
}

function valuesOf({ name, value: takesValue, repeats }: VerbOption, value: unknown): string[] {
  if (!takesValue) return value ? [""] : [];
  return (repeats && Array.isArray(value) ? value : [value]).map((one) => {
    if (typeof one === "string" || typeof one === "number" || one instanceof Uint8Array) return bytesOf(one);
    throw new TypeError(
      `${camelCase(name)} expects text or a number, got ${Array.isArray(one) ? "a list" : typeof one}`,
    );
  });
}

/** A key that looks like a slip stops the run. Any other may be the program's own, from a wider object. */
function complainOf(key: string, verb: VerbName): void {
  const known = VERB_OPTIONS.filter(({ commandOnly }) => !commandOnly).map(({ name }) => camelCase(name));
  if (known.includes(key)) throw new TypeError(`${verb} has no option ${key}`);
  const guess = key.length > 3 ? didYouMean(camelCase(key), [...known, ...HOOKS]) : "";
  if (guess) throw new TypeError(`unknown option "${key}"${guess}`);
  process.emitWarning(`fnsh: unknown option "${key}"`);
}
