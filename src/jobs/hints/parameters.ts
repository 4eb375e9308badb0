import { analyse } from "../../lambda/analysis/analyse.js";
import type { Read } from "../../lambda/analysis/facts.js";
import { splitNames } from "../../lambda/parse.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Hint, Use } from "./use.js";

/** Variables that hold all the parameters, or their number. */
const WHOLE_LIST = /^(?:[@*#]|argv|ARGC|BASH_ARG[CV])$/;
const OF_THE_ITEM = /^FNSH_(?:INDEX|SLOT|KEY)$/;

/** People who come from xargs, find or GNU parallel write `{}` for the item. */
export function bracesForItem(use: Use): string | undefined {
  if (!use.lambda.original.includes("{}") || mayUseItem(use, use.form === "command")) return undefined;
  const advice =
    use.form === "command" ? "the item is appended to this command; without the f, it is $1" : "the item is $1";
  return `{} is plain text here: ${advice}`;
}

export function unusedItem(use: Use): string | undefined {
  // Options take numbers from the items, so one key for all of them makes sense.
  if (use.description?.aggregates.length || mayUseItem(use)) return undefined;
  return "the lambda never uses its item: write $1, in single quotes, or start it with |_| if that is meant";
}

/** The other items of each group would count as done. */
export function unreadParameters({ verb, lambda, facts, description }: Use): Hint | undefined {
  const { grouping, isKeyed, source } = description?.input ?? {};
  if (grouping?.by === "bytes" || (!grouping && !isKeyed) || facts.isDynamic) return undefined;
  const { names } = lambda;
  const read = parametersRead({ lambda, facts });
  if (names.at(-1) === "_" || read.some((name) => WHOLE_LIST.test(name))) return undefined;
  // The first of a key's items may well stand for all of them.
  if (isKeyed && (names.length > 0 || facts.effectWords.length === 0)) return undefined;
  // One record as the words of one group, which is how a dry run writes an `a` form.
  const isOneGroup = grouping?.by === "count" && source?.kind === "words" && source.words.length === grouping.size;
  if (isOneGroup && facts.effectWords.length === 0) return undefined;
  const { folds = false }: Verb = VERBS[verb];
  const last = Math.max(names.length, ...read.map(Number).filter(Boolean)) - Number(folds);
  if (last < 1 || (grouping?.by === "count" && last >= grouping.size)) return undefined;
  const option = isKeyed ? "--by" : grouping?.by === "count" ? `-n ${grouping.size}` : "--batch";
  const meant = [...(names.length > 0 ? names : ["first"]), "_"].join(" ");
  return {
    text: `${option} gives the lambda more items than the ${last === 1 ? "one" : last} that it reads: write $@ for all of them, or start it with |${meant}| if that is meant`,
    harm: facts.effectWords.length > 0 ? "the other items will count as done" : undefined,
  };
}

/** Under a header, a lambda with names gets only their columns. So does an option's lambda that inherits them. */
export function numberPastNames({
  verb,
  lambda,
  facts,
  scope,
  description,
  optionLambdas = [],
}: Use): string | undefined {
  const { folds }: Verb = VERBS[verb];
  if (!description?.input.hasHeader || lambda.names.length === 0 || folds) return undefined;
  const { input, files } = description;
  if (input.grouping || input.lists.length > 0) return undefined;
  const heirs = optionLambdas.map(({ plan }) => plan.lambda).filter(({ names }) => `${names}` === `${lambda.names}`);
  const read = [
    // Its further parameters may be targets, or a group's later records.
    ...(input.isKeyed || files.writes.length > 0 ? [] : parametersRead({ lambda, facts })),
    ...heirs.flatMap((heir) => parametersRead({ lambda: heir, facts: analyse(heir, scope) })),
  ];
  const past = read.find((name) => Number(name) > lambda.names.length);
  return (
    past &&
    `$${past} is empty: under --header, |${lambda.names.join(" ")}| picks the only parameters, so name that column too`
  );
}

/** The item that an `f` form appends can be left out. */
export function mayUseItem({ lambda, facts, form, description }: Use, ignoresAppended = false): boolean {
  const { names, body } = splitNames(lambda.original);
  if (description?.input.grouping?.by === "bytes" || names.includes("_") || facts.isDynamic) return true;
  // An `a` form needs no `$`, and neither do builtins that take a name.
  const words = form === "arithmetic" || names.length > 0 ? (body.match(/[A-Za-z_]\w*/g) ?? []) : [];
  if (words.some((word) => form === "arithmetic" || names.includes(word)) || /FNSH_(?:INDEX|SLOT|KEY)/.test(body))
    return true;
  if (facts.reads.some(({ name }) => names.includes(name) || OF_THE_ITEM.test(name))) return true;
  return parametersRead({ lambda, facts }).length > Number(ignoresAppended);
}

/** The lambda's own parameters, and not those of a function, once for each time that they are read. */
function parametersRead({ lambda, facts }: Pick<Use, "lambda" | "facts">): string[] {
  const namesOf = ({ name, place }: Read): string[] => {
    const { parameter = name, modifiers = [] } = lambda.modified.get(name) ?? {};
    const inserted = modifiers.flatMap((modifier) => (modifier.kind === "substitute" ? modifier.to : []));
    return place.within === undefined
      ? [parameter, ...inserted.flatMap((piece) => (typeof piece === "string" ? [] : piece.name))]
      : [];
  };
  return facts.reads.flatMap(namesOf).filter((name) => /^0*[1-9]/.test(name) || WHOLE_LIST.test(name));
}
