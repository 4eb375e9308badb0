import { readFileSync } from "node:fs";

export type Dialect = "bash" | "zsh" | "dash";
/** A whole number from 0 up to, but not including, the limit. */
export type Random = (limit: number) => number;

interface Choice {
  text: string;
  traits: string[];
  /** The rules that the text names, in order. */
  rules: string[];
}

/** A derivation: one choice for a rule, and one for each rule that this names. */
export interface Tree {
  rule: string;
  choice: Choice;
  children: Tree[];
}

const DIALECTS = ["bash", "zsh", "dash"];
const RULE = /«(\w+)»/g;
/** After this many choices, every rule takes its first. */
const MOST_CHOICES = 40;
const SOURCE = readFileSync(new URL("grammar.txt", import.meta.url), "utf8");
const GRAMMARS = Object.fromEntries(DIALECTS.map((dialect) => [dialect, readRules(dialect)]));

export function derive(dialect: Dialect, random: Random): Tree {
  let made = 0;
  const grow = (rule: string): Tree => {
    const choices = GRAMMARS[dialect][rule];
    const choice = choices[made++ < MOST_CHOICES ? random(choices.length) : 0];
    return { rule, choice, children: choice.rules.map(grow) };
  };
  return grow("lambda");
}

export function traitsOf({ choice, children }: Tree): string[] {
  return [...choice.traits, ...children.flatMap(traitsOf)];
}

/** The lambda, and the same for a plain loop, which first runs `assignments`. */
export function render(tree: Tree) {
  const text = textOf(tree).replaceAll("⏎", "\n").replaceAll("␣", " ");
  const side = (group: string) => text.replace(/‹(.*?)¦(.*?)›/gs, group);
  const assignments: string[] = [];
  const body = side("$2").replace(/⟨(.*?)⟩/gs, (_, value) => {
    const name = `whole${assignments.length}`;
    assignments.push(`${name}=${value}`);
    return `\${${name}}`;
  });
  return { lambda: side("$1").replace(/[⟨⟩]/g, ""), body, assignments };
}

/** Trees with a shorter text, the biggest cuts first. */
export function* smallerTrees(tree: Tree, dialect: Dialect): Generator<Tree> {
  const plainest = (rule: string): Tree => {
    const [choice] = GRAMMARS[dialect][rule];
    return { rule, choice, children: choice.rules.map(plainest) };
  };
  const inside = (node: Tree): Tree[] => node.children.flatMap((child) => [child, ...inside(child)]);
  // A part can take the place of the whole if the rule has a way to it with no text of its own.
  const wrap = (rule: string, part: Tree): Tree[] =>
    rule === part.rule
      ? [part]
      : [...new Set(GRAMMARS[dialect][rule])]
          .filter(({ text, rules }) => text === `«${rules[0]}»`)
          .flatMap((choice) => wrap(choice.rules[0], part).map((child) => ({ rule, choice, children: [child] })));
  for (const other of [plainest(tree.rule), ...inside(tree).flatMap((part) => wrap(tree.rule, part))])
    if (textOf(other).length < textOf(tree).length) yield other;
  for (const [place, child] of tree.children.entries())
    for (const smaller of smallerTrees(child, dialect))
      yield { ...tree, children: tree.children.map((same, at) => (at === place ? smaller : same)) };
}

function textOf({ choice, children }: Tree): string {
  let next = 0;
  return choice.text.replace(RULE, () => textOf(children[next++]));
}

/** Each rule's choices in a dialect, repeated by their weight. */
function readRules(dialect: string) {
  const rules: Record<string, Choice[]> = {};
  let choices: Choice[] = [];
  for (const line of SOURCE.split("\n")) {
    if (/^\w/.test(line)) rules[line] = choices = [];
    const [, opening, text] = /^ {2}((?:@\w+ )*)(.+)/.exec(line) ?? [];
    if (text === undefined) continue;
    const tags: string[] = opening.match(/\w+/g) ?? [];
    if (tags.some((tag) => DIALECTS.includes(tag)) && !tags.includes(dialect)) continue;
    const traits = tags.filter((tag) => !DIALECTS.includes(tag) && !Number(tag));
    const choice = { text, traits, rules: [...text.matchAll(RULE)].map(([, name]) => name) };
    choices.push(...Array(Number(tags.find(Number) ?? 1)).fill(choice));
  }
  return rules;
}
