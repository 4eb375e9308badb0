import type { Automaton, Positions } from "../../runtime/automaton.js";
import type { ByteSet } from "../brackets.js";
import { refuse } from "../context.js";

/** A piece of an expression: the positions that can start it and end it. */
export interface Fragment {
  readonly first: Positions;
  readonly last: Positions;
  readonly mayBeEmpty: boolean;
}

export interface Branch {
  readonly fragment: Fragment;
  readonly isAtStart: boolean;
  readonly isAtEnd: boolean;
}

/** The links between positions can grow as the square of this. */
export const MAX_POSITIONS = 256;
export const NOTHING: Fragment = { first: [], last: [], mayBeEmpty: true };

/** Glushkov's construction. */
export class AutomatonBuilder {
  private readonly sets: ByteSet[] = [];
  private readonly follow: Set<number>[] = [];

  get size(): number {
    return this.sets.length;
  }

  one(set: ByteSet): Fragment {
    if (this.size === MAX_POSITIONS) refuse("it has a pattern that is too long");
    this.follow.push(new Set());
    const only = [this.sets.push(set) - 1];
    return { first: only, last: only, mayBeEmpty: false };
  }

  join(left: Fragment, right: Fragment): Fragment {
    this.link(left.last, right.first);
    return {
      first: left.mayBeEmpty ? [...left.first, ...right.first] : left.first,
      last: right.mayBeEmpty ? [...left.last, ...right.last] : right.last,
      mayBeEmpty: left.mayBeEmpty && right.mayBeEmpty,
    };
  }

  /** Once or more. */
  loop(fragment: Fragment): Fragment {
    this.link(fragment.last, fragment.first);
    return fragment;
  }

  build(branches: readonly Branch[]): Automaton<ByteSet> {
    const of = (isWanted: (branch: Branch) => boolean): Fragment =>
      either(branches.filter(isWanted).map(({ fragment }) => fragment));
    return {
      sets: this.sets,
      follow: this.follow.map((next) => [...next]),
      firstAtStart: of(({ isAtStart }) => isAtStart).first,
      firstAnywhere: of(({ isAtStart }) => !isAtStart).first,
      lastAtEnd: of(({ isAtEnd }) => isAtEnd).last,
      lastAnywhere: of(({ isAtEnd }) => !isAtEnd).last,
      acceptsEmpty: of(({ isAtStart, isAtEnd }) => isAtStart && isAtEnd).mayBeEmpty,
      acceptsAll: of(({ isAtStart, isAtEnd }) => !(isAtStart && isAtEnd)).mayBeEmpty,
    };
  }

  private link(from: Positions, to: Positions): void {
    for (const position of from) for (const next of to) this.follow[position].add(next);
  }
}

export function either(fragments: readonly Fragment[]): Fragment {
  return {
    first: fragments.flatMap(({ first }) => first),
    last: fragments.flatMap(({ last }) => last),
    mayBeEmpty: fragments.some(({ mayBeEmpty }) => mayBeEmpty),
  };
}

export function optional(fragment: Fragment): Fragment {
  return { ...fragment, mayBeEmpty: true };
}
