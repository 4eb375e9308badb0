import { byTopic, type CommandInfo, HELP_OPTION, type Option, spellOption } from "../../argv/usage.js";
import { VERB_COMMANDS } from "../../verbs/table.js";
import { definitions, indented, paragraphs, sentence, wrap } from "./layout.js";
import { VERB_HELP } from "./verbs.js";

/** `fnsh help NAME`: what most people need comes first, and the whole list of options last. */
export function commandHelp(name: string, { summary, usage, details, options, examples }: CommandInfo): string {
  const verb = VERB_COMMANDS.get(name)?.name;
  return paragraphs([
    `Usage: fnsh ${name} ${wrap(usage, `Usage: fnsh ${name} `.length)}\n${wrap(sentence(summary))}`,
    `Examples:\n${indented(examples.join("\n"))}`,
    verb && commonOptions(VERB_HELP[verb].common.flatMap((common) => options.filter(({ name }) => name === common))),
    verb && "See also: fnsh help lambda (the language), fnsh help recipes, man fnsh.",
    details && wrap(details),
    ...optionLists(options),
  ]);
}

function commonOptions(options: readonly Option[]): string {
  const briefly = ({ name, short, value }: Option): string =>
    `${short ? `-${short}` : `--${name}`}${value ? ` ${value}` : ""}`;
  const rows = options.map((option) => [briefly(option), option.summary] as const);
  return `Common options (they go before the lambda; the full list is below):\n${definitions(rows)}`;
}

function optionLists(options: readonly Option[]): string[] {
  if (options.length === 0) return [];
  const all = [...options, { ...HELP_OPTION, topic: options.at(-1)?.topic }];
  const width = Math.max(...all.map((option) => spellOption(option).length));
  return byTopic(all).map(([topic, members]) => {
    const rows = members.map((option) => [spellOption(option), option.summary] as const);
    return `${topic}:\n${definitions(rows, width)}`;
  });
}
