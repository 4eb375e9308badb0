import { createHash } from "node:crypto";
import { type Dialect, derive, type Random, smallerTrees, type Tree, traitsOf } from "./grammar.js";
import { EVERYDAY, HAZARDOUS, LONG_LIST, NUMBERS, RECORDS } from "./items.js";

export interface Shell {
  name: string;
  dialect: Dialect;
  exports: string;
}

export interface Case {
  shell: Shell;
  verb: "each" | "filter" | "first" | "map";
  tree: Tree;
  items: string[];
  /** They come after the other items. */
  hazards: string[];
}

export const SHELLS: Shell[] = [
  { name: "bash", dialect: "bash", exports: "" },
  { name: "zsh", dialect: "zsh", exports: "" },
  // bash before 4.3, which macOS has, keeps the quotes in "${x/a/"$b"}".
  { name: "bash 4.2", dialect: "bash", exports: "BASH_COMPAT=42" },
  { name: "dash", dialect: "dash", exports: "" },
];

/** What a lambda with the trait needs. The caller defines it under `init`, and the lambda itself elsewhere. */
const DEFINITIONS: Record<string, string> = {
  greet: 'greet() { echo "hello, $1 (again)"; }',
  double: "double() { echo $(($1 * 2)); }",
  kilo: "kilo() { local n=${1//,/}; echo $((n / 1024)); }",
  note: 'note() { echo noted >& ".note$FNSH_INDEX"; printf "%s\\n" "$1" >&3; }',
  upper: "local -u upper",
  count: "local -A count",
};

type Trait =
  /** It computes with the item, so the everyday items are numbers. */
  | "numbers"
  /** It takes the fields of `--words`. */
  | "records"
  /** It gets a long list. */
  | "long"
  /** It is for the verb `first`. */
  | "first"
  /** It is a template, for `map`. */
  | "template"
  /** It reads a variable that an earlier item has assigned. */
  | "carries"
  /** It has an associative array, whose keys are the items. */
  | "count"
  /** It is a mistake, for which fnsh must run no item. */
  | "refused";

export const has = ({ tree }: Pick<Case, "tree">, trait: Trait) => traitsOf(tree).includes(trait);

export const definitionsFor = ({ tree }: Case) =>
  [...new Set(traitsOf(tree))].flatMap((name) => DEFINITIONS[name] ?? []);

export const allItems = ({ items, hazards }: Case) => [...items, ...hazards];

/** The same seed and number always give the same case. */
export function generateCase(seed: number, number: number): Case {
  let drawn = 0;
  const random: Random = (limit) =>
    createHash("sha256").update(`${seed} ${number} ${drawn++}`).digest().readUInt32BE() % limit;
  const pick = <Value>(values: readonly Value[]) => values[random(values.length)];
  const shell = SHELLS[number % SHELLS.length];
  const tree = derive(shell.dialect, random);
  const is = (trait: Trait) => has({ tree }, trait);
  const verb = is("template")
    ? "map"
    : is("first")
      ? "first"
      : pick(["each", "each", "each", "each", "filter", "first"] as const);
  if (is("long")) return { shell, verb, tree, items: LONG_LIST, hazards: [] };
  if (is("records")) return { shell, verb, tree, items: RECORDS, hazards: [] };
  // bash has no empty key.
  const pool = is("numbers") ? NUMBERS : EVERYDAY.filter((item) => item !== "" || !is("count"));
  const items = [...new Set(Array.from({ length: 10 }, () => pick(pool)))];
  if (is("refused")) return { shell, verb, tree, items, hazards: HAZARDOUS };
  // Where the comparison is exact, it must know which item the guard has refused.
  const hazards = random(3) === 0 ? [] : is("numbers") ? HAZARDOUS : [pick(HAZARDOUS)];
  return { shell, verb, tree, items, hazards };
}

/** Cases with fewer items or a shorter lambda. */
export function* smallerCases(failing: Case): Generator<Case> {
  const { items, hazards, tree, shell } = failing;
  if (hazards.length > 0 && items.length > 0)
    yield* [
      { ...failing, hazards: [] },
      { ...failing, items: [] },
    ];
  for (const half of halves(hazards)) yield { ...failing, hazards: half };
  if (!has(failing, "long")) for (const half of halves(items)) yield { ...failing, items: half };
  // The verb and the items were chosen for these.
  const kept = ["numbers", "records", "long", "template", "refused"] as const;
  for (const smaller of smallerTrees(tree, shell.dialect))
    if (kept.every((trait) => has({ tree: smaller }, trait) === has(failing, trait)))
      yield { ...failing, tree: smaller };
}

function halves(list: string[]) {
  const middle = list.length >> 1;
  return middle > 0 ? [list.slice(0, middle), list.slice(middle)] : [];
}
