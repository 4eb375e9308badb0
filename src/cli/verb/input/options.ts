import type { VerbOption } from "../../../jobs/options/table.js";
import type { Verb, VerbName } from "../../../verbs/table.js";

const feedsItems = ({ folds }: Verb, name: VerbName): boolean => !folds && name !== "pipe";
// The stages of a pipeline have one parameter each.
const appliesTo = (_: Verb, name: VerbName): boolean => name !== "pipe";

/** The options that make something other than one line into an item. */
export const INPUT_OPTIONS: readonly VerbOption[] = [
  { name: "fields", value: "SEP", summary: "split each item into $1, $2, … at this text", appliesTo },
  { name: "csv", summary: "read CSV, with commas, semicolons or tabs", appliesTo },
  { name: "header", summary: "the first row names the columns, and |name size| picks them", appliesTo },
  { name: "jsonl", summary: "read JSON lines; |name size| picks keys", appliesTo },
  { name: "zip", value: "FILE", summary: "add a parameter from this list, in pairs; repeatable", appliesTo },
  {
    name: "cross",
    value: "FILE",
    summary: "add a parameter from this list, in every combination; repeatable",
    appliesTo,
  },
  { name: "max-args", short: "n", value: "N", summary: "put N items in $@", appliesTo },
  { name: "batch", summary: "put as many items in $@ as a command line can hold", appliesTo },
  { name: "pipe", summary: "send blocks of whole lines to the lambda's stdin", appliesTo: feedsItems },
  { name: "block", value: "SIZE", summary: "the size of those blocks: 64k, 1M (the default)", appliesTo: feedsItems },
];
