import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { describeCommand } from "../command-table.js";
import { commandHelp } from "../help/commands.js";
import { lambdaHelp } from "../help/lambda.js";
import { commandList, overview } from "../help/overview.js";
import { printPaged } from "../help/pager.js";
import { recipesHelp, recipesWith } from "../help/recipes.js";
import { type TopicName, topicNamed } from "../help/topics.js";
import { unknownCommand } from "../help/unknown.js";

const TOPIC_PAGES: Record<TopicName, (words: readonly ByteString[]) => string> = {
  lambda: lambdaHelp,
  recipes: matchingRecipes,
  commands: commandList,
};

/** `command` is the first word that was typed: help itself, a command that was given --help, or an unknown one. */
export async function run([name, ...words]: readonly ByteString[], command: string): Promise<number> {
  await printPaged(pageFor(name, words, command === "help"));
  return 0;
}

function pageFor(name: ByteString | undefined, words: readonly ByteString[], isAfterHelp: boolean): string {
  if (name === undefined || name === "--help" || name === "-h") return overview();
  const info = describeCommand(name);
  if (info) return commandHelp(name, info);
  // `fnsh lambda '…' a b` has done nothing, so it must not succeed.
  const topic = isAfterHelp ? topicNamed(name) : undefined;
  if (!topic) throw unknownCommand(name, isAfterHelp);
  return TOPIC_PAGES[topic](words);
}

function matchingRecipes(words: readonly ByteString[]): string {
  const found = recipesWith(words);
  if (found.length === 0)
    throw new UsageError(`no recipe has ${words.map((word) => show(word)).join(" and ")}; see "fnsh help recipes"`);
  return recipesHelp(found);
}
