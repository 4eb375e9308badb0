import type { Command, SyntaxNode } from "unbash";
import { type ByteString, toText } from "../../base/bytes.js";
import { canBeReset } from "../resets.js";
import type { Scope } from "../scope.js";
import { namesAssignedIn, updateIn } from "./arithmetic.js";
import { AssociativeArrays } from "./arrays.js";
import { ANYTHING, type Assignment, type EvaluatingPlace, Facts, type Place, type Source } from "./facts.js";

/** The facts so far, and the ways to add to them. What happens in a subshell changes nothing in the shell itself. */
export class Findings {
  readonly facts = new Facts();
  readonly associative: AssociativeArrays;
  /** The pass has come to code that some items may not reach. */
  hasBranched = false;

  constructor(readonly scope: Scope) {
    this.associative = new AssociativeArrays(scope);
  }

  assign(name: string, from: Assignment["from"], place: Place, more?: Pick<Assignment, "attributes" | "update">): void {
    this.facts.assignments.push({ name, from, place, ...more });
    if (place.inSubshell || place.locals.has(name) || name.startsWith("@")) return;
    if (name === ANYTHING) {
      this.changeAnyVariable("it sets a variable whose name is computed", place);
      return;
    }
    this.facts.assigned.add(name);
    // These shells set it afresh with each command.
    if (name === "_" && /^(?:bash|zsh|ksh)$/.test(this.scope.dialect)) return;
    if (canBeReset(name, this.scope)) this.facts.scratch.add(name);
    else this.changeState(`it sets ${toText(name)}`, place);
  }

  evaluate(sources: readonly Source[], construct: string, place: Place, more?: Partial<EvaluatingPlace>): void {
    if (sources.length > 0) this.facts.evaluations.push({ construct, sources, place, ...more });
  }

  /** What arithmetic in this text assigns. */
  assignIn(arithmetic: ByteString, place: Place): void {
    for (const name of new Set(namesAssignedIn(arithmetic)))
      this.assign(name, "arithmetic", place, { update: updateIn(arithmetic, name) });
  }

  affect(words: readonly SyntaxNode[], place: Place, command?: Command): void {
    for (const word of words)
      if (word.type === "Word") this.facts.effectWords.push({ word, command, place, isReached: !this.hasBranched });
  }

  changeState(reason: string, place: Place): void {
    if (!place.inSubshell) this.facts.changesState ??= reason;
  }

  changeAnyVariable(reason: string, place: Place): void {
    this.changeState(reason, place);
    this.facts.assignsUnnamed ||= !place.inSubshell;
  }

  changeShell(reason: string, place: Place): void {
    this.changeState(reason, place);
    this.facts.changesMore ||= !place.inSubshell;
  }

  /** It runs code that cannot be seen from here. */
  runUnseen(reason: string, place: Place): void {
    this.changeAnyVariable(reason, place);
    Object.assign(this.facts, { reachesOutside: true, prints: true, isDynamic: true });
    this.facts.leavesLoop ||= /\b(?:continue|break)\b/.test(place.source);
  }

  /** What the analysis has no rule for gets the real shell, a subshell and no proof. */
  unknown(construct: string, place: Place, sources: readonly Source[] = [ANYTHING]): void {
    const reason = `it has ${construct}`;
    this.changeShell(reason, place);
    this.runUnseen(reason, place);
    this.evaluate(sources, construct, place);
    this.facts.suppliesBracket ||= /(?<!\$\{?\w*)\w\[[^\]\n]*\$/.test(place.source.slice(0, 10_000));
  }
}
