import type { SyntaxNode, Word } from "unbash";
import { spellOut } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { analyse, startOf } from "../analysis/analyse.js";
import { type EffectWord, type Facts, type Place, parametersOf, type Source } from "../analysis/facts.js";
import { asWritten, isNamedParameter, type Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { SPECIAL_CAPITALS } from "../special-variables.js";
import { expandedName, isPositional } from "../syntax.js";
import { Origins } from "./origins.js";
import { type Gap, gapsIn, isNoPath, type Piece, piecesOf } from "./words.js";

/** A part of a path that comes from a key or a column. If it were empty, the path would name another file or its folder. */
export interface PathPart {
  /** Variables and parameters. The part is gone if all of them are empty. */
  readonly names: readonly string[];
  /** Where in the lambda a guard must look at them. Without it, the item alone tells, before it runs. */
  readonly guardedAt?: number;
  readonly fault: string;
}

/** The parts of paths that a missing key or column would take away. */
export function findPathParts(lambda: Lambda, scope: Scope): readonly PathPart[] {
  if (!lambda.hasColumns) return [];
  const facts = analyse(lambda, scope);
  if (facts.effectWords.length === 0) return [];
  const search = new PartSearch(lambda, facts, scope);
  for (const effect of facts.effectWords) search.followPath(effect.word, effect.place, { effect });
  return search.parts;
}

/** The same for a template whose own value is a path. */
export function findTemplateParts(template: Lambda, scope: Scope): readonly PathPart[] {
  if (!template.hasColumns || template.kind !== "template") return [];
  const span = { pos: 0, end: 0 };
  const parts = template.parts.map((part) =>
    typeof part === "string" ? { type: "Literal" as const, text: part, value: part, ...span } : part,
  );
  const text = parts.map((part) => part.text).join("");
  const word: Word = { type: "Word", text, value: text, parts, ...span };
  const place = startOf(template.source, template.names);
  const search = new PartSearch(template, analyse(template, scope), scope);
  search.followPath(word, place, { effect: { word, place, isReached: true } });
  return search.parts;
}

/** How the search has come to a word. */
interface Trail {
  readonly effect: EffectWord;
  /** Set if the word is no path, but the value of a part of this one. */
  readonly path?: Word;
}

/** Goes from each word with effects back to the lambda's own text, where a part can be checked. */
class PartSearch {
  readonly parts: PathPart[] = [];
  private readonly origins: Origins;
  private readonly followed = new Set<string>();

  constructor(
    private readonly lambda: Lambda,
    private readonly facts: Facts,
    private readonly scope: Scope,
  ) {
    this.origins = new Origins(lambda, facts);
  }

  followPath(word: Word, place: Place, trail: Trail): void {
    const pieces: Piece[] = piecesOf(word, (node) => this.textOf(node, place));
    if (!trail.path && isNoPath(pieces, trail.effect)) return;
    for (const gap of gapsIn(pieces)) {
      const path = trail.path ? gap.isWholeWord && trail.path : gap.isBesideSlash && word;
      if (path) this.require(gap, word, place, { ...trail, path });
      // A variable may hold a whole path.
      for (const node of trail.path ? [] : gap.expansions) this.followName(expandedName(node) ?? "", place, trail);
    }
  }

  private require({ expansions }: Gap, word: Word, place: Place, trail: Required<Trail>): void {
    const names = expansions.flatMap((node) => this.origins.namesIn(node));
    // Between here and the effect, the code may see to an empty value by itself.
    const isTested = names.some((name) => this.facts.tested.get(name) === "emptiness");
    if (place.isOwn && place.within === undefined) {
      const origins = expansions.flatMap((node) => this.origins.of(node, place));
      if (!isTested || word === trail.effect.word) this.add(names, origins, trail, expansions[0].pos);
    } else if (!isTested && names.length === 1) {
      const isOfItem = isNamedParameter(names[0], this.lambda) && !this.isAssigned(names[0]);
      if (isOfItem) this.add(names, names, trail);
      else this.followName(names[0], place, trail);
    }
  }

  private followName(name: string, place: Place, trail: Trail): void {
    const holder = isPositional(name) ? parametersOf(place.within) : name;
    const key = `${holder} ${name} ${trail.path?.text} ${trail.effect.command?.pos}`;
    if (this.followed.size === this.followed.add(key).size) return;
    for (const { name: assigned, from, place: caller } of this.facts.assignments) {
      if (assigned !== holder || typeof from === "string") continue;
      const words = from.flatMap(wordsIn);
      const list = words.findIndex(({ text }) => /^"?\$@"?$/.test(text));
      const position = Number(name) - 1;
      // The item's parameters are passed on as they are, as in an f form.
      if (list >= 0 && position >= list && trail.path && caller.within === undefined && caller.isOwn) {
        const passed = [String(position - list + 1)];
        this.add(passed, passed, { ...trail, path: trail.path }, words[list].pos + words[list].text.indexOf("$"));
      } else {
        const given = position >= 0 && list < 0 ? words.slice(position, position + 1) : words;
        for (const word of given) this.followPath(word, caller, trail);
      }
    }
  }

  private add(
    own: readonly string[],
    origins: readonly string[],
    { effect, path }: Required<Trail>,
    at?: number,
  ): void {
    // A variable that is empty though its key is not has been emptied on purpose.
    const keys = [...new Set(origins)].filter((name) => /^\w/.test(name) && !this.isAssigned(name));
    const names = [...new Set([...own.map((name) => (/^[@*]$/.test(name) ? "1" : name)), ...keys])];
    const isSteady = names.every((name) => this.isParameter(name) && !this.isAssigned(name));
    const guardedAt = isSteady && effect.isReached ? undefined : at;
    const subjects = keys.length > 0 ? keys : names;
    const subject = subjects.map((name) => (/^\d/.test(name) ? `$${name}` : `"${name}"`)).join(" and ");
    const written = spellOut(asWritten(path.text, this.lambda));
    const advice = `write \${${names[0]}-} if that is meant`;
    const fault = `${subject} ${subjects.length > 1 ? "are" : "is"} missing or empty, so ${written} would lose a part; ${advice}`;
    this.parts.push({ names, guardedAt, fault });
  }

  /** Stands in for an expansion that does not come from the item. */
  private textOf(node: SyntaxNode, place: Place): ByteString | undefined {
    if (this.origins.of(node, place).length > 0) return undefined;
    const name = expandedName(node) ?? "";
    const values = this.facts.assignments.flatMap((each) =>
      each.name === name && typeof each.from !== "string" ? each.from : [],
    );
    const [assigned] = values.flatMap(wordsIn);
    const isPlain = "text" in node && /^\$(?:\w+|\{\w+\})$/.test(node.text) && !isPositional(name);
    return isPlain && !SPECIAL_CAPITALS.test(name)
      ? (assigned?.value ?? this.scope.variables.get(name)?.value ?? "")
      : "?";
  }

  private isParameter(name: string): boolean {
    return isPositional(name) || isNamedParameter(name, this.lambda);
  }

  private isAssigned(name: string): boolean {
    const holder = isPositional(name) ? parametersOf(undefined) : name;
    return this.facts.assignments.some((assignment) => assignment.name === holder);
  }
}

function wordsIn(source: Source): Word[] {
  if (typeof source === "string") return [];
  return source.type === "ArrayValue" ? [...source.elements] : source.type === "Word" ? [source] : [];
}
