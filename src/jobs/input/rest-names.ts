import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { splitNames } from "../../lambda/parse.js";
import { VERBS, type Verb, type VerbName } from "../../verbs/table.js";
import type { Description } from "../description.js";

/** What the names with three dots ask of the reader. */
export interface RestNames {
  /** Under a header: those names. */
  readonly rests?: readonly string[];
  /** With none: the place of that name among the record's parameters, counted from 1. */
  readonly fieldLimit?: number;
}

/** A lambda's names, less a fold's accumulator. */
export function namesOfItem(verb: VerbName, names: readonly string[]): readonly string[] {
  const { folds }: Verb = VERBS[verb];
  return verb === "foldr" ? names.slice(0, -1) : names.slice(folds ? 1 : 0);
}

/** Throws where a record has no rest that such a name could take. */
export function restNamesOf({ verb, lambda, optionLambdas, input, files }: Description): RestNames {
  const lambdas = [lambda, ...optionLambdas].map(({ source }, at) => {
    const { names, rest, body } = splitNames(source);
    const own = at === 0 ? namesOfItem(verb, names) : names;
    return { rest, body, own, shift: at === 0 && verb !== "foldr" ? names.length - own.length : 0 };
  });
  const dotted = lambdas.flatMap(({ rest, own }) => (rest ? [{ rest, own, place: own.indexOf(rest) + 1 }] : []));
  if (dotted.length === 0) return {};
  for (const { rest, own, place } of dotted) {
    if (place === 0 || own.length - place > input.lists.length + files.writes.length) throw notLast(rest);
    if (input.grouping?.by === "count" || input.grouping?.by === "room")
      throw new UsageError(
        `${rest}... takes the rest of one record; for the other items of a group, write \${@:${place}}`,
      );
    if (input.records?.format.startsWith("json"))
      throw new UsageError(`${rest}... takes the rest of a row, and JSON has none; name the keys, or use $@`);
    if (!input.records && place > 1) throw notSplit(rest);
  }
  if (input.hasHeader) return { rests: dotted.map(({ rest }) => rest) };
  const [{ rest: name, place }] = dotted;
  // A record is cut once for all the lambdas, and an option with no names has those of the main one.
  const differs = lambdas.some(({ rest, own, body, shift }) => {
    if (rest) return own.indexOf(rest) + 1 !== place;
    const numbers = lambdas[0].rest
      ? []
      : [...body.matchAll(/\$\{?(\d+)/g)].map(([, digits]) => Number(digits) - shift);
    return Math.max(own.length, ...numbers) >= place;
  });
  if (differs) throw new UsageError(`${name}... ends the record for all the lambdas, so give them the same names`);
  return { fieldLimit: place };
}

/** The same check for a run with no options, whose items are whole. */
export function checkRestOfPlainItem(verb: VerbName, source: ByteString): void {
  const { names, rest } = splitNames(source);
  const own = namesOfItem(verb, names);
  if (rest && own.at(-1) !== rest) throw notLast(rest);
  if (rest && own.length > 1) throw notSplit(rest);
}

function notLast(rest: string): UsageError {
  return new UsageError(`${rest}... takes the rest of the record, so it must be the last of the record's names`);
}

function notSplit(rest: string): UsageError {
  return new UsageError(
    `${rest}... takes the rest of a record; to split the items, add --words, --fields, --tsv or --csv`,
  );
}
