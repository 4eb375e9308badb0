import { byTopic, type CommandInfo, columns, HELP_OPTION, type Option, spellOption } from "../argv/usage.js";
import { VERBS } from "../verbs/table.js";
import { COMMANDS } from "./command-table.js";

export const INTRODUCTION = `A lambda is shell code in which $1 is the item. Items follow the lambda, or come one a line on stdin.
A verb that ends in f takes a command (filterf 'test -f'), and one that ends in a takes arithmetic (mapa '$1 + 1').`;

export function overview(): string {
  const rows = (table: Record<string, { summary: string }>): string =>
    columns(Object.entries(table).map(([name, { summary }]) => [name, summary]));
  return paragraphs([
    "Usage: fnsh VERB [OPTION…] LAMBDA [ITEM…]\n       fnsh COMMAND [ARG…]",
    INTRODUCTION,
    `Verbs:\n${rows(VERBS)}`,
    `Commands:\n${rows(COMMANDS)}`,
    'See "fnsh help COMMAND" for options and examples, and "fnsh --version" for the version.',
  ]);
}

export function commandHelp(name: string, { summary, usage, details, options, examples }: CommandInfo): string {
  return paragraphs([
    `Usage: fnsh ${name} ${usage}`,
    `${summary[0].toUpperCase()}${summary.slice(1)}.`,
    details,
    ...optionLists(options),
    `Examples:\n${examples.map((example) => `  ${example}`).join("\n")}`,
  ]);
}

function optionLists(options: readonly Option[]): string[] {
  if (options.length === 0) return [];
  const all = [...options, { ...HELP_OPTION, topic: options.at(-1)?.topic }];
  const lines = columns(all.map((option) => [spellOption(option), option.summary])).split("\n");
  return byTopic(all).map(([topic, members]) => [`${topic}:`, ...lines.splice(0, members.length)].join("\n"));
}

function paragraphs(texts: readonly (string | undefined)[]): string {
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
