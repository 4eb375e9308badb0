import type { Yield } from "../base/outcomes.js";
import type { Form } from "../lambda/form.js";

export interface Verb {
  readonly summary: string;
  /** What the lambda is when the verb's name has no suffix. */
  readonly plain: "code" | "template";
  readonly yields: Yield;
  /** Each item's result stands on its own, so that it can be reordered, tagged or logged. */
  readonly streams?: boolean;
  /** Its results are some of the items themselves. */
  readonly printsItems?: boolean;
  /** It has no `a` form, since it runs its lambda for the effects. */
  readonly onlyRuns?: boolean;
  /** It takes a first accumulator after the lambda, and runs one item at a time. */
  readonly folds?: boolean;
  /** The predicate's answer after which no more items need to run. */
  readonly settledBy?: boolean;
}

export const VERBS = {
  map: {
    summary: "print the value for each item",
    streams: true,
    plain: "template",
    yields: "value",
  },
  each: {
    summary: "run the lambda for each item",
    streams: true,
    plain: "code",
    yields: "output",
    onlyRuns: true,
  },
  filter: {
    summary: "print the items for which the lambda succeeds",
    printsItems: true,
    streams: true,
    plain: "code",
    yields: "status",
  },
  fold: {
    summary: "reduce the items to one value; $1 is the accumulator, $2 the item",
    plain: "code",
    yields: "value",
    folds: true,
  },
  scan: {
    summary: "as fold, but print the accumulator after each item",
    plain: "code",
    yields: "value",
    folds: true,
  },
  foldr: {
    summary: "as fold, from the right; $1 is the item, $2 the accumulator",
    plain: "code",
    yields: "value",
    folds: true,
  },
  first: {
    summary: "print the first item for which the lambda succeeds",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: true,
  },
  any: {
    summary: "succeed if the lambda does for some item",
    plain: "code",
    yields: "status",
    settledBy: true,
  },
  all: {
    summary: "succeed if the lambda does for every item",
    plain: "code",
    yields: "status",
    settledBy: false,
  },
  takewhile: {
    summary: "print items until the lambda first says no",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: false,
  },
  dropwhile: {
    summary: "print the items from the first for which the lambda says no",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: false,
  },
  sortby: {
    summary: "sort the items by a key",
    printsItems: true,
    plain: "template",
    yields: "value",
  },
  uniqby: {
    summary: "print the first item for each key",
    printsItems: true,
    plain: "template",
    yields: "value",
  },
  countby: {
    summary: "count the items for each key, and add up their numbers",
    plain: "template",
    yields: "value",
  },
  rename: {
    summary: "give each file the name that is the lambda's value",
    plain: "template",
    yields: "value",
  },
  pipe: {
    summary: "run one pipeline stage for each item, from stdin to stdout",
    plain: "code",
    yields: "output",
    onlyRuns: true,
  },
} as const satisfies Record<string, Verb>;

/** What `countby` can make of each key's numbers. Each is an option too. */
export const AGGREGATES = ["sum", "mean", "min", "max"] as const;
export type Aggregate = (typeof AGGREGATES)[number];

export type VerbName = keyof typeof VERBS;

type Trait = "streams" | "onlyRuns" | "folds" | "printsItems";
export type VerbsWith<Wanted extends Trait> = {
  [Name in VerbName]: (typeof VERBS)[Name] extends Record<Wanted, true> ? Name : never;
}[VerbName];

export function verbsWith<Wanted extends Trait>(trait: Wanted): VerbsWith<Wanted>[] {
  return Object.keys(VERBS).filter((name) => trait in VERBS[name as VerbName]) as VerbsWith<Wanted>[];
}

/** Every command that the verbs give: `map`, `mapf`, `mapa` and so on. */
export const VERB_COMMANDS: ReadonlyMap<string, { readonly name: VerbName; readonly form: Form }> = new Map(
  (Object.entries(VERBS) as [VerbName, Verb][]).flatMap(([name, { plain, onlyRuns }]) => {
    const forms: [string, Form][] = [
      ["", plain],
      ["f", "command"],
      ["a", "arithmetic"],
    ];
    return forms.slice(0, onlyRuns ? 2 : 3).map(([suffix, form]) => [name + suffix, { name, form }] as const);
  }),
);

/** For a name that is known to be one of those commands. */
export function verbCommand(command: string): { readonly name: VerbName; readonly form: Form } {
  const found = VERB_COMMANDS.get(command);
  if (!found) throw new Error(`"${command}" is no verb`);
  return found;
}
