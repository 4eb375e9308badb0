import type { Option } from "../../cli/options.js";
import { INPUT_OPTIONS } from "../../cli/verb/input/options.js";
import { VERBS, type Verb, type VerbName } from "../../verbs/table.js";

export interface VerbOption extends Option {
  /** Without this, every verb has it. */
  readonly appliesTo?: (verb: Verb, name: VerbName) => boolean;
}

const printsResults = ({ onlyRuns }: Verb, name: VerbName): boolean => !onlyRuns && name !== "any" && name !== "all";

const streams = (verb: Verb): boolean => verb.streams === true;
const hasItemsOfItsOwn = (_: Verb, name: VerbName): boolean => name !== "pipe";
const runsItemsApart = ({ folds }: Verb, name: VerbName): boolean => !folds && name !== "pipe";

const VERB_OPTIONS: readonly VerbOption[] = [
  {
    name: "invert",
    short: "v",
    summary: "print the items for which the lambda says no",
    appliesTo: (_, name) => name === "filter",
  },
  { name: "reverse", short: "r", summary: "put the greatest key first", appliesTo: (_, name) => name === "sortby" },
  { name: "from", value: "FILE", summary: "read the items from a file" },
  { name: "null", short: "0", summary: "items and results end with NUL, not with a newline" },
  { name: "raw", summary: "keep byte-order marks and carriage returns" },
  { name: "skip-empty", summary: "pass over empty items" },
  ...INPUT_OPTIONS,
  { name: "quote", summary: "print the results as one line of shell words", appliesTo: printsResults },
  { name: "into", value: "NAME", summary: "put the results in an array (needs init)", appliesTo: printsResults },
  { name: "capture", value: "NAME", summary: "send this function or variable to the workers too; repeatable" },
  { name: "jobs", short: "j", value: "N", summary: 'run N items at once, or one for each core with "auto"' },
  {
    name: "shell",
    value: "NAME",
    choices: ["bash", "zsh", "dash", "ksh", "busybox"],
    summary: "run the lambda in bash, zsh, dash, ksh or busybox",
  },
  { name: "unordered", summary: "print items as they finish", appliesTo: streams },
  { name: "tag", summary: "put the item and a tab before each line", appliesTo: streams },
  { name: "fail-fast", summary: "after a failure, start nothing and end what runs", appliesTo: hasItemsOfItsOwn },
  { name: "timeout", value: "TIME", summary: "end an item after this long: 30s, 500ms, 5m, 1h" },
  { name: "retries", value: "N", summary: "try a failed item up to N more times", appliesTo: hasItemsOfItsOwn },
  { name: "rate", value: "N/s", summary: "start at most N items a second (or /m, /h)", appliesTo: hasItemsOfItsOwn },
  { name: "log", value: "FILE", summary: "add a JSON line for each finished item", appliesTo: streams },
  { name: "resume", summary: "pass over the items that the log has as succeeded", appliesTo: streams },
  { name: "resume-anyway", summary: "resume from the log of another lambda", appliesTo: streams },
  { name: "progress", summary: "show a bar and a summary on stderr", appliesTo: runsItemsApart },
  { name: "no-progress", summary: "show no bar, even in a long run on a terminal", appliesTo: runsItemsApart },
  {
    name: "via",
    value: "CMD",
    summary: "start workers through a launcher, -j of them; repeatable",
    appliesTo: hasItemsOfItsOwn,
  },
  { name: "ssh", value: "HOST,…", summary: "start -j workers on each host", appliesTo: hasItemsOfItsOwn },
  { name: "slurm", summary: "start the workers with srun", appliesTo: hasItemsOfItsOwn },
  { name: "dry-run", summary: "print a command for each item, and run nothing", appliesTo: runsItemsApart },
  { name: "explain", summary: "show how the lambda would run, and run nothing" },
];

export function optionsOfVerb(name: VerbName): Option[] {
  return VERB_OPTIONS.filter(({ appliesTo }) => appliesTo?.(VERBS[name], name) ?? true);
}
