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
  /** What its help says beyond the forms. */
  readonly details?: string;
  readonly examples: readonly string[];
}

export const VERBS = {
  map: {
    summary: "print the value for each item",
    streams: true,
    plain: "template",
    yields: "value",
    examples: ["fnsh map '$1:r.class' a.scala b.scala", "seq 3 | fnsh mapa '$1 ** 2'", "fnsh mapf basename src/a.c"],
  },
  each: {
    summary: "run the lambda for each item",
    streams: true,
    plain: "code",
    yields: "output",
    onlyRuns: true,
    examples: ["fnsh each -j auto 'echo $1 > $1:r.txt' a.c b.c", "fnsh eachf 'mkdir -p' one two"],
  },
  filter: {
    summary: "print the items for which the lambda succeeds",
    printsItems: true,
    streams: true,
    plain: "code",
    yields: "status",
    examples: [
      "fnsh filterf 'test -d' /etc /etc/passwd",
      "seq 20 | fnsh filtera '$1 % 7 == 0'",
      "fnsh filter -v '[[ $1 == *.o ]]' a.c a.o",
    ],
  },
  fold: {
    summary: "reduce the items to one value; $1 is the accumulator, $2 the item",
    plain: "code",
    yields: "value",
    folds: true,
    examples: ["seq 100 | fnsh folda '$1 + $2' 0", "fnsh fold '|all next| echo $all/$next' . a b"],
  },
  scan: {
    summary: "as fold, but print the accumulator after each item",
    plain: "code",
    yields: "value",
    folds: true,
    examples: ["fnsh scana '$1 + $2' 0 1 2 3"],
  },
  foldr: {
    summary: "as fold, from the right; $1 is the item, $2 the accumulator",
    plain: "code",
    yields: "value",
    folds: true,
    examples: ["fnsh foldr 'echo \"($1 $2)\"' end a b"],
  },
  first: {
    summary: "print the first item for which the lambda succeeds",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: true,
    examples: ["fnsh firstf 'test -r' ~/.profile /etc/profile"],
  },
  any: {
    summary: "succeed if the lambda does for some item",
    plain: "code",
    yields: "status",
    settledBy: true,
    examples: ["fnsh anya '$1 > 90' 12 97 && echo full"],
  },
  all: {
    summary: "succeed if the lambda does for every item",
    plain: "code",
    yields: "status",
    settledBy: false,
    examples: ["fnsh all 'command -v $1 >/dev/null' sed awk && echo ready"],
  },
  takewhile: {
    summary: "print items until the lambda first says no",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: false,
    examples: ["seq 9 | fnsh takewhilea '$1 < 3'"],
  },
  dropwhile: {
    summary: "print the items from the first for which the lambda says no",
    printsItems: true,
    plain: "code",
    yields: "status",
    settledBy: false,
    examples: ["fnsh dropwhile '[[ $1 == -* ]]' -a -b file -c"],
  },
  sortby: {
    summary: "sort the items by a key",
    printsItems: true,
    plain: "template",
    yields: "value",
    examples: [
      "fnsh sortby '$1:e' b.h a.c",
      "fnsh sortbya -r '${#1}' a ccc bb",
      "fnsh sortby --natural '$1' img10 img9",
    ],
  },
  uniqby: {
    summary: "print the first item for each key",
    printsItems: true,
    plain: "template",
    yields: "value",
    examples: ["fnsh uniqby '$1:t' a/x b/x b/y"],
  },
  countby: {
    summary: "count the items for each key, and add up their numbers",
    plain: "template",
    yields: "value",
    details:
      "It prints the count, a column for each --sum, --mean, --min and --max, and the key, with tabs between them.\nX is arithmetic. It has the lambda's names, unless it starts with its own: '|qty| $qty'.",
    examples: [
      "fnsh countby '$1:e' a.c b.h c.c",
      "fnsh countby --words --sum '$2' --max '$2' '$1' 'GET 10' 'PUT 7' 'GET 5'",
    ],
  },
  rename: {
    summary: "give each file the name that is the lambda's value",
    plain: "template",
    yields: "value",
    details:
      "All names are checked first. If one is wrong nothing is renamed, and no file is ever replaced.\n--undo takes no lambda and no items.",
    examples: [
      "touch A.JPEG; fnsh rename --dry-run 'pictures/$1:r:l.jpg' *.JPEG",
      "touch 1 2 3; fnsh renamea '$1 + 1' 1 2 3; fnsh rename --undo",
    ],
  },
  pipe: {
    summary: "run one pipeline stage for each item, from stdin to stdout",
    plain: "code",
    yields: "output",
    onlyRuns: true,
    examples: ["echo 'a b c' | fnsh pipe 'tr -d $1' a c"],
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
