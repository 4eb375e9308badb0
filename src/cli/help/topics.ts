/** What `fnsh help` takes besides a command's name. The aliases are what people may try for the same page. */
export const TOPICS = {
  lambda: {
    summary: "the language on one screen: $1:r, names, arithmetic",
    aliases: [
      "lambdas",
      "modifiers",
      "modifier",
      "parameters",
      "escapes",
      "templates",
      "syntax",
      "language",
      "arithmetic",
    ],
  },
  recipes: {
    summary: "whole jobs, each with its output",
    aliases: ["recipe", "examples", "example", "cookbook", "tutorial"],
  },
  commands: {
    summary: "every verb and command, each in a line",
    aliases: ["verbs", "topics", "options"],
  },
} as const satisfies Record<string, { summary: string; aliases: readonly string[] }>;

export type TopicName = keyof typeof TOPICS;

export const TOPIC_NAMES = Object.keys(TOPICS) as TopicName[];

export function topicNamed(word: string): TopicName | undefined {
  return TOPIC_NAMES.find((name) => [name, ...TOPICS[name].aliases].some((known) => known === word));
}

/** The command that shows a topic, and what it shows. */
export function topicRow(name: TopicName): [string, string] {
  return [`fnsh help ${name}`, TOPICS[name].summary];
}
