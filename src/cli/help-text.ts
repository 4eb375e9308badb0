import { columns, spellOption } from "../argv/usage.js";
import { VERBS } from "../verbs/table.js";
import { COMMANDS, type CommandInfo } from "./command-table.js";
import { HELP_OPTION } from "./options.js";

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
    options.length > 0
      ? `Options:\n${columns([...options, HELP_OPTION].map((option) => [spellOption(option), option.summary]))}`
      : undefined,
    `Examples:\n${examples.map((example) => `  ${example}`).join("\n")}`,
  ]);
}

function paragraphs(texts: readonly (string | undefined)[]): string {
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
