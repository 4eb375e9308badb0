import type { SyntaxNode } from "unbash";
import { commandWords } from "../../lambda/syntax.js";
import type { Failed } from "../tracking/tally.js";
import type { Use } from "./use.js";

type Failure = Pick<Failed, "status" | "fault">;

/** Says why items may have failed. It is shown the first few, when a run on a terminal has ended. */
export type Explainer = (use: Use, failures: readonly Failure[]) => string | undefined;

/** How R, pandas, spreadsheets and databases write a cell that has no value. */
const MISSING_VALUE = /^not a number[^:]*: "(#?N\/?A|null|None)"/i;

/** `[[ -s $1 ]] && wc $1`, in which a false test gives the item status 1. */
export const falseTest: Explainer = ({ verb, lambda, description }, failures) => {
  if (verb !== "each" || lambda.kind !== "code" || lambda.exactness === "words") return undefined;
  // With a log or retries, the failure is what brings the item back.
  if (description?.log.path || description?.controls.retries) return undefined;
  const last = lambda.tree.commands.at(-1);
  if (last?.command.type !== "AndOr" || last.background) return undefined;
  const { commands, operators } = last.command;
  if (!isTest(commands[0]) || commands.every(isTest)) return undefined;
  if (operators.includes("||")) return undefined;
  if (!failures.some(({ status, fault }) => status === 1 && !fault)) return undefined;
  return "in TEST && COMMAND, a false test fails the item: to pass over it, write TEST || continue; COMMAND";
};

function isTest(node: SyntaxNode): boolean {
  if (node.type === "Pipeline") return node.commands.slice(-1).some(isTest);
  if (node.type !== "Command") return node.type === "TestCommand" || node.type === "ArithmeticCommand";
  const { name, words } = commandWords(node);
  return name === "[" || name === "test" || (name === "grep" && words.some(({ text }) => /^-[a-zA-Z]*q/.test(text)));
}

/** `NA` in a column of numbers. */
export const missingValue: Explainer = ({ verb, lambda: { names } }, failures) => {
  const mark = failures.map(({ fault }) => MISSING_VALUE.exec(fault ?? "")?.[1]).find(Boolean);
  if (!mark) return undefined;
  // The other verbs may have a name for an accumulator or a key.
  const name = names.length === 1 && verb !== "countby" && !/fold|scan/.test(verb) ? names[0] : "column";
  const test = names.length > 0 ? `|${name}| [[ $${name} != "${mark}" ]]` : `[[ $1 != "${mark}" ]]`;
  return `to leave out the items with ${mark}, first use filter with a test such as '${test}'`;
};
