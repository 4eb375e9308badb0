import type { ByteString } from "../base/bytes.js";
import type { Blocks } from "../base/item-block.js";
import type { Controls } from "../run/controls.js";
import type { LambdaText } from "../run/job.js";
import type { OptionText } from "../run/option-lambda.js";
import type { Aggregate, VerbName } from "../verbs/table.js";

/** A run, as plain data. The command makes one from words, and the library from options. */
export interface Description {
  readonly verb: VerbName;
  readonly lambda: LambdaText;
  /** A fold's first accumulator. */
  readonly initial: ByteString;
  /** `filter` keeps the other items, and `sortby` starts from the greatest. */
  readonly reverses: boolean;
  /** `sortby` compares runs of digits as numbers. */
  readonly isNatural?: boolean;
  /** The bytes that `sortby` or `--by` may keep in memory. */
  readonly memory?: number;
  /** The lambdas that options give, in their order. */
  readonly optionLambdas: readonly OptionText[];
  /** What `countby` makes of each of those. */
  readonly aggregates: readonly Aggregate[];
  readonly action: "run" | "listCommands" | "explain";
  readonly input: Input;
  /** The lambda's stdin is the terminal. */
  readonly readsTerminal?: boolean;
  readonly placement: WantedPlacement;
  readonly controls: Controls;
  readonly log: Log;
  readonly files: WantedFiles;
  /** The folder in which each item's streams are kept. */
  readonly results?: ByteString;
  /** Each item's command is shown before it runs. */
  readonly announces?: "trace" | "ask";
  readonly renaming?: Renaming;
}

/** What `rename` does with its plan, other than carry it out. */
export interface Renaming {
  /** The plan is that of the folder's last rename, backwards. No lambda runs. */
  readonly undoes?: boolean;
  readonly onlyShows?: boolean;
  readonly asks?: boolean;
}

/** Templates for the files of an item. */
export interface WantedFiles {
  readonly writes: readonly ByteString[];
  readonly reads: readonly ByteString[];
  /** Without this, a file is made again if it is out of date. */
  readonly rebuilds?: "always" | "never";
  readonly copies?: boolean;
}

/** A list is cut into items, those into records, which are joined with other lists and gathered into groups. */
export interface Input {
  readonly source: Source;
  /** All the files that are read in turn. The source is the first. */
  readonly files: readonly ByteString[];
  readonly terminator: 0 | 10;
  /** What ends an item, where that is not what ends a result. */
  readonly delimiter?: ByteString;
  /** Byte-order marks and carriage returns are data. */
  readonly raw?: boolean;
  readonly skipEmpty?: boolean;
  readonly records?: Records;
  readonly jsonPath?: ByteString;
  /** A malformed record is reported, and does not end the input. */
  readonly skipsBad?: boolean;
  readonly hasHeader?: boolean;
  /** The header row is the first result. */
  readonly keepsHeader?: boolean;
  readonly decimal?: "." | ",";
  readonly lists: readonly OtherList[];
  readonly grouping?: Grouping;
  /** Items are gathered by the option's lambda. A grouping by bytes then only says that each group goes to stdin. */
  readonly isKeyed?: boolean;
}

export type Source =
  | { readonly kind: "words"; readonly words: readonly ByteString[] }
  /** The path "-" is stdin. */
  | { readonly kind: "file"; readonly path: ByteString }
  | { readonly kind: "bytes"; readonly chunks: AsyncIterable<Buffer> }
  /** `isWhole` if they come from a list that is all there, as an array is. */
  | { readonly kind: "blocks"; readonly blocks: Blocks; readonly isWhole?: boolean };

export type Records =
  | { readonly format: "fields"; readonly separator: ByteString }
  | { readonly format: "words" | "csv" | "tsv" | "json" | "jsonl" };

export interface OtherList {
  readonly joining: "zip" | "cross";
  readonly path: ByteString;
}

export type Grouping =
  | { readonly by: "count"; readonly size: number }
  /** As many as a command line holds. */
  | { readonly by: "room" }
  /** Whole lines, for the lambda's stdin. */
  | { readonly by: "bytes"; readonly size: number };

export interface WantedPlacement {
  readonly shell?: string;
  readonly jobs: number | { readonly perCore: number };
  /** The number of jobs was given, and so holds for a native run's threads too. */
  readonly limitsThreads?: boolean;
  readonly launchers: readonly WantedLauncher[];
}

export type WantedLauncher =
  | { readonly kind: "command"; readonly name: string; readonly words: readonly string[] }
  | { readonly kind: "ssh"; readonly host: string; readonly jobs?: number }
  | { readonly kind: "slurm" };

export interface Log {
  readonly path?: ByteString;
  /** Whose successes in the log are passed over. */
  readonly resumes?: "sameJob" | "anyJob";
}

export function doesArithmetic({ lambda, optionLambdas }: Description): boolean {
  return [lambda, ...optionLambdas].some(({ form }) => form === "arithmetic");
}

/** The files that the input reads, with "-" for stdin. */
export function pathsOf({ source, files, lists }: Input): ByteString[] {
  const own = files.length === 0 && source.kind === "file" ? [source.path] : files;
  return [...own, ...lists.map(({ path }) => path)];
}
