import { type ByteString, toText } from "../../base/bytes.js";
import type { Aggregate } from "../../verbs/table.js";
import type { Description } from "../description.js";
import type { OptionName } from "./table.js";
import * as read from "./values.js";

/** What the command or the library makes of a run's events. The run itself knows nothing of this. */
export interface Presentation {
  readonly quotes?: boolean;
  /** The calling shell's array that gets the results. */
  readonly into?: ByteString;
  readonly progress?: "always" | "never";
}

type Whole = Description & { readonly presentation: Presentation };

/** What one option changes. A list grows by what is given here. */
export type Change = { [Part in keyof Whole]?: Whole[Part] extends object ? Partial<Whole[Part]> : Whole[Part] };

const USUAL_BLOCK_BYTES = 1024 * 1024;

/** Of two options that set the same thing, the later in this table wins. Lists grow in the order that the user chose. */
export const EFFECTS: Record<OptionName, (value: read.Value) => Change> = {
  from: ({ text }) => ({ input: { files: [text] } }),
  null: () => ({ input: { terminator: 0 } }),
  delimiter: (value) => ({ input: { delimiter: read.delimiter(value) } }),
  raw: () => ({ input: { raw: true } }),
  "skip-empty": () => ({ input: { skipEmpty: true } }),
  fields: (value) => ({ input: { records: { format: "fields", separator: read.separator(value) } } }),
  words: () => ({ input: { records: { format: "words" } } }),
  csv: () => ({ input: { records: { format: "csv" } } }),
  tsv: () => ({ input: { records: { format: "tsv" } } }),
  header: () => ({ input: { hasHeader: true } }),
  "keep-header": () => ({ input: { keepsHeader: true } }),
  decimal: (value) => ({ input: { decimal: read.decimalMark(value) } }),
  json: () => ({ input: { records: { format: "json" } } }),
  at: ({ text }) => ({ input: { jsonPath: text } }),
  jsonl: () => ({ input: { records: { format: "jsonl" } } }),
  "skip-bad": () => ({ input: { skipsBad: true } }),
  zip: ({ text }) => ({ input: { lists: [{ joining: "zip", path: text }] } }),
  cross: ({ text }) => ({ input: { lists: [{ joining: "cross", path: text }] } }),
  "max-args": (value) => ({ input: { grouping: { by: "count", size: read.positiveNumber(value) } } }),
  batch: () => ({ input: { grouping: { by: "room" } } }),
  by: (value) => ({
    input: { isKeyed: true },
    optionLambdas: [{ option: "--by", source: read.text(value, "a template such as '$1:e'"), form: "template" }],
  }),
  pipe: () => ({ input: { grouping: { by: "bytes", size: USUAL_BLOCK_BYTES } } }),
  block: (value) => ({ input: { grouping: { by: "bytes", size: read.blockSize(value) } } }),
  sum: (value) => aggregating("sum", value),
  mean: (value) => aggregating("mean", value),
  min: (value) => aggregating("min", value),
  max: (value) => aggregating("max", value),
  invert: () => ({ reverses: true }),
  reverse: () => ({ reverses: true }),
  natural: () => ({ isNatural: true }),
  memory: (value) => ({ memory: read.size(value) }),
  quote: () => ({ presentation: { quotes: true } }),
  into: ({ text }) => ({ presentation: { into: text } }),
  live: () => ({ controls: { isLive: true, unordered: true } }),
  results: (value) => ({ results: read.text(value, "a folder") }),
  writes: (value) => ({ files: { writes: [read.text(value, "a template such as 'out/$1:t'")] } }),
  reads: (value) => ({ files: { reads: [read.text(value, "a template such as '$1:r.h'")] } }),
  force: () => ({ files: { rebuilds: "always" } }),
  "keep-existing": () => ({ files: { rebuilds: "never" } }),
  copy: () => ({ files: { copies: true } }),
  undo: () => ({ renaming: { undoes: true } }),
  unordered: () => ({ controls: { unordered: true } }),
  tag: () => ({ controls: { tags: true } }),
  jobs: (value) => ({ placement: { jobs: read.jobCount(value), limitsThreads: true } }),
  shell: ({ text }) => ({ placement: { shell: toText(text) } }),
  via: (value) => ({ placement: { launchers: [read.launcherCommand(value)] } }),
  ssh: (value) => ({ placement: { launchers: read.sshHosts(value) } }),
  slurm: () => ({ placement: { launchers: [{ kind: "slurm" }] } }),
  tty: () => ({ readsTerminal: true }),
  capture: ({ text }) => ({ lambda: { captured: [text] } }),
  "fail-fast": () => ({ controls: { failFast: true } }),
  "max-failures": (value) => ({ controls: { maxFailures: read.positiveNumber(value) } }),
  strict: () => ({ lambda: { isStrict: true } }),
  trusted: () => ({ lambda: { trustsItems: true } }),
  timeout: (value) => ({ controls: { timeout: read.duration(value) } }),
  grace: (value) => ({ controls: { graceMs: read.pause(value) } }),
  retries: (value) => ({ controls: { retries: read.wholeNumber(value) } }),
  "retry-delay": (value) => ({ controls: { retryDelayMs: read.pause(value) } }),
  memfree: (value) => ({ controls: { leastFreeBytes: read.size(value) } }),
  load: (value) => ({ controls: { mostLoad: read.load(value) } }),
  rate: (value) => ({ controls: { startGapMs: read.gapOfRate(value) } }),
  log: ({ text }) => ({ log: { path: text } }),
  resume: () => ({ log: { resumes: "sameJob" } }),
  "resume-anyway": () => ({ log: { resumes: "anyJob" } }),
  progress: () => ({ presentation: { progress: "always" } }),
  "no-progress": () => ({ presentation: { progress: "never" } }),
  trace: () => ({ announces: "trace" }),
  ask: () => ({ announces: "ask" }),
  "dry-run": () => ({ action: "listCommands" }),
  explain: () => ({ action: "explain" }),
};

/** `rename` has to run its lambda to have anything to show, and shows the whole plan at once. */
export const RENAME_EFFECTS: typeof EFFECTS = {
  ...EFFECTS,
  // A bar would be drawn over the question.
  ask: () => ({ renaming: { asks: true }, presentation: { progress: "never" } }),
  "dry-run": () => ({ renaming: { onlyShows: true } }),
};

function aggregating(aggregate: Aggregate, value: read.Value): Change {
  const source = read.text(value, "arithmetic in single quotes, such as '$3'");
  return { aggregates: [aggregate], optionLambdas: [{ option: `--${aggregate}`, source, form: "arithmetic" }] };
}
