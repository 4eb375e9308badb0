import type { VerbName } from "../verbs/table.js";
import { type Aggregates, type Count, readCount } from "./counts.js";
import type { ItemSource } from "./item-blocks.js";
import type { OptionsOf } from "./options.js";
import type { Renamed } from "./renamed.js";
import { type Call, runVerb } from "./run-verb.js";
import type { Text } from "./text.js";

type Initial = Text | number | bigint;

/** The options that every verb has, but for `pipe` and `rename`. */
export type VerbOptions = OptionsOf<Exclude<VerbName, "pipe" | "rename">>;
export type FilterOptions = OptionsOf<"filter">;
export type SortOptions = OptionsOf<"sortby">;
export type PipeOptions = OptionsOf<"pipe"> & {
  /** What the first stage reads; this process's stdin by default. */
  readonly stdin?: Text | AsyncIterable<Text> | Iterable<Text>;
};

/** With one of these, a verb gives text in place of its usual result. */
type AsText<Options> = Options &
  { [Name in keyof Options]-?: Record<Name, true> }[keyof Options & ("dryRun" | "explain" | "quote")];

export type ListVerb<Result, Options = VerbOptions> = (
  lambda: string,
  items: ItemSource,
  options?: Options,
) => AsyncGenerator<Result, void>;

export interface AnswerVerb<Answer, Options = VerbOptions> {
  (lambda: string, items: ItemSource, options: AsText<Options>): Promise<string>;
  (lambda: string, items: ItemSource, options?: Options): Promise<Answer>;
}

export interface CountVerb {
  (lambda: string, items: ItemSource, options: AsText<OptionsOf<"countby">>): AsyncGenerator<string, void>;
  <const Options extends OptionsOf<"countby"> = Record<never, never>>(
    lambda: string,
    items: ItemSource,
    options?: Options & Record<Exclude<keyof Options, keyof OptionsOf<"countby">>, never>,
  ): AsyncGenerator<Count & Aggregates<Options>, void>;
}

export type FoldVerb<Result> = (
  lambda: string,
  initial: Initial,
  items: ItemSource,
  options?: OptionsOf<"fold">,
) => Result;

export type RenameOptions = OptionsOf<"rename">;

export interface RenameVerb {
  (lambda: string, items: ItemSource, options: RenameOptions & { readonly explain: true }): Promise<string>;
  (lambda: string, items: ItemSource, options?: RenameOptions): Promise<Renamed[]>;
}

export const [map, mapf, mapa] = forms("map", listVerb<string, OptionsOf<"map">>);
/** These give the lambda's stdout, in pieces. */
export const [each, eachf] = forms("each", listVerb<Uint8Array, OptionsOf<"each">>);
export const [pipe, pipef] = forms("pipe", listVerb<Uint8Array, PipeOptions>);
export const [filter, filterf, filtera] = forms("filter", listVerb<string, FilterOptions>);
export const [takewhile, takewhilef, takewhilea] = forms("takewhile", listVerb<string, OptionsOf<"takewhile">>);
export const [dropwhile, dropwhilef, dropwhilea] = forms("dropwhile", listVerb<string, OptionsOf<"dropwhile">>);
export const [sortby, sortbyf, sortbya] = forms("sortby", listVerb<string, SortOptions>);
export const [uniqby, uniqbyf, uniqbya] = forms("uniqby", listVerb<string, OptionsOf<"uniqby">>);
export const [countby, countbyf, countbya] = forms("countby", countVerb);
export const [first, firstf, firsta] = forms("first", firstVerb);
export const [any, anyf, anya] = forms("any", yesOrNoVerb);
export const [all, allf, alla] = forms("all", yesOrNoVerb);
export const [fold, foldf, folda] = forms("fold", foldVerb);
export const [foldr, foldrf, foldra] = forms("foldr", foldVerb);
export const [scan, scanf, scana] = forms("scan", scanVerb);
/** These give the names that have changed, or with `dryRun` those that would. */
export const [rename, renamef, renamea] = forms("rename", renameVerb);

/** Takes back the last rename in the current folder. */
export function undoRename(options: Pick<RenameOptions, "dryRun" | "signal"> = {}): Promise<Renamed[]> {
  const implied = [{ name: "undo", value: "" }] as const;
  return onlyResult({ command: "rename", lambda: "$1", items: [], implied, options });
}

function forms<Verb>(name: VerbName, create: (command: string) => Verb): [Verb, Verb, Verb] {
  return [create(name), create(`${name}f`), create(`${name}a`)];
}

function listVerb<Result, Options extends Call["options"]>(command: string): ListVerb<Result, Options> {
  return (lambda, items, options) => results<Result>({ command, lambda, items, options: options ?? {} });
}

function countVerb(command: string): CountVerb {
  return async function* (lambda: string, items: ItemSource, options: OptionsOf<"countby"> = {}) {
    const isText = options.dryRun || options.explain || options.quote;
    for await (const line of results<string>({ command, lambda, items, options }))
      yield isText ? line : readCount(line, options);
  } as CountVerb;
}

function firstVerb(command: string): AnswerVerb<string | undefined, OptionsOf<"first">> {
  const verb = async (lambda: string, items: ItemSource, options = {}): Promise<string | undefined> =>
    (await settle({ command, lambda, items, options })).text;
  return verb as ReturnType<typeof firstVerb>;
}

function yesOrNoVerb(command: string): AnswerVerb<boolean, OptionsOf<"any">> {
  const verb = async (lambda: string, items: ItemSource, options: OptionsOf<"any"> = {}): Promise<string | boolean> => {
    const { text = "", answer } = await settle({ command, lambda, items, options });
    return options.dryRun || options.explain ? text : answer;
  };
  return verb as ReturnType<typeof yesOrNoVerb>;
}

function foldVerb(command: string): FoldVerb<Promise<string>> {
  return async (lambda, initial, items, options = {}) =>
    (await settle({ command, lambda, initial, items, options })).text as string;
}

function scanVerb(command: string): FoldVerb<AsyncGenerator<string, void>> {
  return (lambda, initial, items, options = {}) => results<string>({ command, lambda, initial, items, options });
}

function renameVerb(command: string): RenameVerb {
  return (lambda: string, items: ItemSource, options = {}) => onlyResult<never>({ command, lambda, items, options });
}

async function onlyResult<Result>(call: Call): Promise<Result> {
  let only: Result | undefined;
  for await (const result of results<Result>(call)) only = result;
  return only as Result;
}

async function* results<Result>(call: Call): AsyncGenerator<Result, void> {
  yield* runVerb(call) as AsyncGenerator<Result>;
}

/** A verb that answers has one result at most, but its dry run has one for each item. */
async function settle(call: Call): Promise<{ text?: string; answer: boolean }> {
  const run = runVerb(call);
  let text: string | undefined;
  for (;;) {
    const step = await run.next();
    if (step.done) return { text, answer: step.value };
    text = text === undefined ? (step.value as string) : `${text}\n${step.value}`;
  }
}
