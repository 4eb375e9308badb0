import type { Option } from "../../argv/usage.js";
import { type VerbName, verbsWith } from "../../verbs/table.js";

interface Row extends Omit<Option, "name" | "topic"> {
  /** The verbs that have it, or those that do not. With neither, all do. */
  readonly only?: readonly VerbName[];
  readonly except?: readonly VerbName[];
  /** Each value counts, and not only the last. */
  readonly repeats?: true;
  /** It makes sense only on a terminal or in a shell, so the library does not have it. */
  readonly commandOnly?: true;
  /** For the verbs to which it means something else. */
  readonly summaries?: Partial<Record<VerbName, string>>;
}

// The stages of a pipeline have one parameter each, and run together.
const PIPE = ["pipe"] as const;
const IN_ONE_GO = [...verbsWith("folds"), ...PIPE];
const RENAME = ["rename"] as const;
const COUNTBY = ["countby"] as const;
const NOT_IN_GROUPS = [...PIPE, ...RENAME];
const NO_RESULTS = [...verbsWith("onlyRuns"), ...RENAME, "any" as const, "all" as const];
const PRINTING_ITEMS = verbsWith("printsItems");
const STREAMING = verbsWith("streams");
const GROUPING = ["each", "map", "filter"] as const;
const MAKING = ["each", "map"] as const;

/** The options of the verbs, by topic. The parser, the help, the completions, the manual and the library read this. */
const TOPICS = {
  Input: {
    from: { value: "FILE", summary: "read the items from a file; repeatable", repeats: true },
    null: { short: "0", summary: "items and results end with NUL, not with a newline" },
    delimiter: { short: "d", value: "TEXT", summary: "items end at this text" },
    raw: { summary: "keep byte-order marks and carriage returns" },
    "skip-empty": { summary: "pass over empty items" },
  },
  Records: {
    fields: { value: "SEP", summary: "split each item into $1, $2, … at this text", except: PIPE },
    words: { summary: "split each item at runs of blanks, as awk does", except: PIPE },
    csv: { summary: "read CSV, with commas, semicolons or tabs", except: PIPE },
    tsv: { summary: "read tab-separated values, in which a quote is plain text", except: PIPE },
    header: { summary: "the first row names the columns, and |name size| picks them", except: PIPE },
    "keep-header": { summary: "print the header before the items", only: PRINTING_ITEMS },
    decimal: {
      value: "CHAR",
      choices: [",", "."],
      summary: "the decimal mark of the numbers, for arithmetic",
      except: verbsWith("onlyRuns"),
    },
    json: { summary: "read JSON in any layout; an array's elements are the records", except: PIPE },
    at: { value: "PATH", summary: "the JSON array is at this path: items, data.repos, packages.*", except: PIPE },
    jsonl: { summary: "read JSON lines; |name size| picks keys", except: PIPE },
    "skip-bad": { summary: "pass over malformed records, and say which", except: PIPE },
  },
  "Several items at a time": {
    zip: {
      value: "FILE",
      summary: "add a parameter from this list, in pairs; repeatable",
      repeats: true,
      except: PIPE,
    },
    cross: {
      value: "FILE",
      summary: "add a parameter from this list, in every combination; repeatable",
      repeats: true,
      except: PIPE,
    },
    "max-args": { short: "n", value: "N", summary: "put N items in $@", except: NOT_IN_GROUPS },
    batch: { summary: "put as many items in $@ as a command line can hold", except: NOT_IN_GROUPS },
    by: { value: "KEY", summary: "make a group of the items with the same key, which is $FNSH_KEY", only: GROUPING },
    pipe: {
      summary: "send blocks of whole lines or CSV records to the lambda's stdin",
      except: [...IN_ONE_GO, ...RENAME],
    },
    block: {
      value: "SIZE",
      summary: "the size of those blocks: 64k, 1M (the default)",
      except: [...IN_ONE_GO, ...RENAME],
    },
  },
  "Numbers for each key": {
    sum: { value: "X", summary: "add a column: the sum of this arithmetic; repeatable", repeats: true, only: COUNTBY },
    mean: { value: "X", summary: "add a column: its mean", repeats: true, only: COUNTBY },
    min: { value: "X", summary: "add a column: its least value", repeats: true, only: COUNTBY },
    max: { value: "X", summary: "add a column: its greatest value", repeats: true, only: COUNTBY },
  },
  Output: {
    invert: { short: "v", summary: "print the items for which the lambda says no", only: ["filter"] },
    reverse: { short: "r", summary: "put the greatest key first", only: ["sortby"] },
    natural: { summary: "compare runs of digits as numbers: img9 comes before img10", only: ["sortby"] },
    memory: {
      value: "SIZE",
      summary: "past this much (256M), keep the groups of --by in a temporary file",
      summaries: { sortby: "past this much (640M), sort in a temporary file" },
      only: ["sortby", ...GROUPING],
    },
    quote: { summary: "print the results as one line of shell words", except: NO_RESULTS },
    into: { value: "NAME", summary: "put the results in an array (needs init)", except: NO_RESULTS, commandOnly: true },
    unordered: { summary: "print items as they finish", only: STREAMING },
    tag: { summary: "put the item and a tab before each line", only: STREAMING },
    live: { summary: "print whole lines from all running items, as they come", only: STREAMING },
    results: { value: "DIR", summary: "keep each item's output and status in DIR/INDEX/", only: STREAMING },
  },
  Files: {
    writes: {
      value: "TEMPLATE",
      summary: "the item makes this file, its next parameter; repeatable",
      repeats: true,
      only: MAKING,
    },
    reads: {
      value: "TEMPLATE",
      summary: "it reads this file, besides its parameters; repeatable",
      repeats: true,
      only: MAKING,
    },
    force: { summary: "run it even if its files are up to date", only: MAKING },
    "keep-existing": { summary: "pass over it if its files exist, however old", only: MAKING },
    copy: { summary: "copy the input files to the remote host, and the results back", only: MAKING },
    undo: { summary: "take back the last rename in this folder", only: RENAME, commandOnly: true },
  },
  "Where items run": {
    jobs: {
      short: "j",
      value: "N",
      choices: ["auto"],
      summary: "run N items at once: 4, auto (one for each core), or 50%",
    },
    shell: {
      value: "NAME",
      choices: ["bash", "zsh", "dash", "ksh", "busybox"],
      summary: "run the lambda in bash, zsh, dash, ksh or busybox",
    },
    via: {
      value: "CMD",
      summary: "start workers through a launcher, -j of them; repeatable",
      repeats: true,
      except: PIPE,
    },
    ssh: { value: "HOST,…", summary: "start -j workers on each host, or 8 with 8/HOST", repeats: true, except: PIPE },
    slurm: { summary: "start the workers with srun", repeats: true, except: PIPE },
    tty: { summary: "give the lambda the terminal as its stdin", except: [...PIPE, ...RENAME], commandOnly: true },
    capture: { value: "NAME", summary: "send this function or variable to the workers too; repeatable", repeats: true },
  },
  "Failures and pace": {
    "fail-fast": { summary: "after a failure, start nothing and end what runs", except: PIPE },
    "max-failures": {
      value: "N",
      summary: "after N failures, start nothing and let what runs finish",
      only: STREAMING,
    },
    strict: { summary: "run each item under set -euo pipefail" },
    trusted: { summary: "let items through that could run a command in arithmetic" },
    timeout: { value: "TIME", summary: "end an item after this long: 30s, 500ms, 5m, 1h" },
    grace: { value: "TIME", summary: "how long an item that is ended has before SIGKILL (0.5s)" },
    retries: { value: "N", summary: "try a failed item up to N more times", except: PIPE },
    "retry-delay": { value: "TIME", summary: "wait this long before the second try, then twice as long", except: PIPE },
    memfree: {
      value: "SIZE",
      summary: "start an item beside others only while this much memory is free",
      except: IN_ONE_GO,
    },
    load: { value: "N", summary: "likewise, only while the machine's load is below N", except: IN_ONE_GO },
    rate: { value: "N/s", summary: "start at most N items a second (or /m, /h)", except: PIPE },
  },
  "Long jobs": {
    log: { value: "FILE", summary: "record each finished item, for --resume and fnsh report", only: STREAMING },
    resume: { summary: "pass over the items that the log has as succeeded", only: STREAMING },
    "resume-anyway": { summary: "resume from the log of another lambda", only: STREAMING },
    progress: { summary: "show a bar and a summary on stderr", except: IN_ONE_GO, commandOnly: true },
    "no-progress": { summary: "show no bar, even in a long run on a terminal", except: IN_ONE_GO, commandOnly: true },
  },
  "Looking first": {
    "dry-run": {
      summary: "print a command for each item, and run nothing",
      summaries: { rename: "print OLD -> NEW for each name that changes, and rename nothing" },
      except: IN_ONE_GO,
    },
    trace: { summary: "print each item's command on stderr, and run it", except: [...IN_ONE_GO, ...RENAME] },
    ask: {
      summary: "ask on the terminal before each item",
      summaries: { rename: "show the new names on the terminal, and ask once" },
      only: [...STREAMING, ...RENAME],
      commandOnly: true,
    },
    explain: { summary: "show how the lambda would run, and run nothing" },
  },
} as const satisfies Record<string, Record<string, Row>>;

type Merged<Union> = (Union extends unknown ? (part: Union) => void : never) extends (whole: infer Whole) => void
  ? Whole
  : never;

/** Each option's row, by its long name. */
export type OptionRows = Merged<(typeof TOPICS)[keyof typeof TOPICS]>;
export type OptionName = keyof OptionRows;

export interface VerbOption extends Row, Option {
  readonly name: OptionName;
}

/** An option as someone gave it. The value is a byte string, and empty for a flag. */
export interface Given {
  readonly name: OptionName;
  readonly value: string;
}

export const VERB_OPTIONS: readonly VerbOption[] = Object.entries(TOPICS).flatMap(([topic, rows]) =>
  Object.entries(rows).map(([name, row]) => ({ ...row, name, topic })),
);

export function optionsOfVerb(verb: VerbName): VerbOption[] {
  return VERB_OPTIONS.filter(({ only, except }) => (only?.includes(verb) ?? true) && !except?.includes(verb));
}

/** `--sum=$3` is then the option, and no lambda that starts with a dash. The template `--reads=$1` stays a lambda. */
export function takesLambda({ value }: VerbOption): boolean {
  return value === "X" || value === "KEY";
}
