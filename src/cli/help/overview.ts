import { columns } from "../../argv/usage.js";
import { VERBS, type VerbName } from "../../verbs/table.js";
import { COMMANDS } from "../command-table.js";
import { definitions, paragraphs, wrap } from "./layout.js";
import { TOPIC_NAMES, topicRow } from "./topics.js";

export const INTRODUCTION =
  "A lambda is shell code in single quotes, in which $1 is the item. Items follow it, or come one a line on stdin. $1 needs no quotes, and never becomes code.";

/** The verbs that a newcomer needs. The examples run as tests. */
export const FIRST_VERBS: readonly (readonly [verb: VerbName, job: string, example: string])[] = [
  ["each", "run a command", "fnsh each -j auto 'gzip -k $1' *.log"],
  ["map", "print a value", "fnsh map '$1:r.html' *.txt"],
  ["filter", "pick items", "fnsh filter '[[ -s $1 ]]' *"],
  ["rename", "rename files", "fnsh rename --dry-run '$1:r.jpg' *.JPEG"],
  ["countby", "count and add up", "fnsh countby --sum 'size($1)' '$1:e' *"],
  ["sortby", "sort by a key", "fnsh sortby '$1:e' *"],
];

const USAGE = "Usage: fnsh VERB [OPTION…] LAMBDA [ITEM…]";

/** `fnsh help`. It fits a screen of 24 lines, with the prompt after it. */
export function overview(): string {
  const otherVerbs = Object.keys(VERBS).filter((name) => !FIRST_VERBS.some(([verb]) => verb === name));
  return paragraphs([
    `${USAGE}\n${wrap(INTRODUCTION)}`,
    columns(FIRST_VERBS.map(([verb, job, example]) => [verb, `${job.padEnd(18)}${example}`])),
    [
      `More verbs: ${otherVerbs.join(" ")}`,
      "With f, a verb takes a command (eachf gzip); with a, arithmetic (mapa '$1 + 1').",
      `Commands: ${wrap(Object.keys(COMMANDS).join(" "), "Commands: ".length)}`,
    ].join("\n"),
    definitions([
      ["fnsh help NAME", "examples and options for a verb or a command"],
      ...TOPIC_NAMES.map(topicRow),
      ["man fnsh", "the manual page (fnsh --version gives the version)"],
    ]),
  ]);
}

/** `fnsh help commands`. */
export function commandList(): string {
  const rows = (table: Record<string, { summary: string }>): string =>
    definitions(Object.entries(table).map(([name, { summary }]) => [name, summary]));
  return paragraphs([
    `${USAGE}\n       fnsh COMMAND [ARG…]`,
    `Verbs:\n${rows(VERBS)}`,
    `Commands:\n${rows(COMMANDS)}`,
    'See "fnsh help NAME" for examples and options, "fnsh --version" for the version.',
  ]);
}
