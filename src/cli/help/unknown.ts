import { didYouMean } from "../../argv/suggest.js";
import { spellOption } from "../../argv/usage.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { optionsOfVerb, VERB_OPTIONS } from "../../jobs/options/table.js";
import { VERBS, type VerbName } from "../../verbs/table.js";
import { commandNames } from "../command-table.js";
import { adviseOnCommand, adviseOnForeignOption } from "../other-tools/advice.js";
import { recipesWith } from "./recipes.js";
import { TOPIC_NAMES, topicNamed } from "./topics.js";

/** The error for a word that is no command. What the word is known to mean comes before any guess by its spelling. */
export function unknownCommand(word: ByteString, isAfterHelp: boolean): UsageError {
  const topic = topicNamed(word);
  const hasRecipes = isAfterHelp && /^\w{3,}$/.test(word) && recipesWith([word]).length > 0;
  const lead =
    adviseOnCommand(word) ??
    (topic && `see "fnsh help ${topic}"`) ??
    adviseOnOwnOption(word) ??
    (hasRecipes ? `see "fnsh help recipes ${word}"` : undefined) ??
    adviseOnForeignOption(word.startsWith("-") ? word : `--${word}`) ??
    (/[$\s]/.test(word) ? "a verb comes before the lambda, as in fnsh each 'echo $1' a b" : undefined);
  const guess = didYouMean(word, [...commandNames(), ...(isAfterHelp ? TOPIC_NAMES : [])]);
  return new UsageError(`unknown command ${show(word)}${lead ? `; ${lead}` : guess || '; see "fnsh help"'}`);
}

/** For `fnsh help csv`, and for `fnsh -j4 each …`. */
function adviseOnOwnOption(word: ByteString): string | undefined {
  const option = VERB_OPTIONS.find(
    ({ name, short }) => word.replace(/^--|=.*/gs, "") === name || (short && word.startsWith(`-${short}`)),
  );
  if (!option) return undefined;
  const verbs = ["each", ...Object.keys(VERBS)] as VerbName[];
  const verb = verbs.find((name) => optionsOfVerb(name).includes(option));
  return `${spellOption(option)} is an option, and goes after the verb: ${option.summary}; see "fnsh help ${verb}"`;
}
