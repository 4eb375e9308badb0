import type { Automaton, Positions } from "./automaton.js";
import { continues, decode } from "./characters.js";
import type { Machine } from "./machine.js";
import { type CharacterSet, hasCharacter } from "./sets.js";

const MAX_STATES = 4096;
const MAX_CHARACTER_STEPS = 100_000;
const ROW = 256;
// What the table holds in place of a state.
const UNKNOWN = 0;
const ACCEPTED = -1;
const REJECTED = -2;
const START = ROW;

/** An automaton as a table with one step for each byte, which is filled as far as the input needs it. */
export class Dfa {
  /** A state is the offset of its row. */
  readonly table = new Int32Array(MAX_STATES * ROW);
  /** By row: whether the text may end here. */
  readonly mayEnd = new Uint8Array(MAX_STATES);
  /** By row: those that may come next. */
  private readonly positions: Positions[] = [];
  private readonly states = new Map<string, number>();
  /** The steps for characters beyond ASCII. */
  private readonly characterSteps = new Map<number, number>();

  constructor(
    readonly automaton: Automaton,
    readonly readsUtf8: boolean,
  ) {
    this.startAfresh();
  }

  afterByte(state: number, byte: number): number {
    const next = this.after(state, ({ set }) => set[byte] === 1);
    if (this.isFull) return this.startAfresh(next);
    this.table[state + byte] = next;
    return next;
  }

  afterCharacter(state: number, code: number): number {
    const key = code * MAX_STATES + state / ROW;
    const known = this.characterSteps.get(key);
    if (known !== undefined) return known;
    const next = this.after(state, (set) => hasCharacter(set, code));
    if (this.isFull) return this.startAfresh(next);
    this.characterSteps.set(key, next);
    return next;
  }

  private get isFull(): boolean {
    return this.states.size === MAX_STATES - 1 || this.characterSteps.size === MAX_CHARACTER_STEPS;
  }

  /** Some expressions have millions of states, so a full table is emptied. Gives the new place of the one that is kept. */
  private startAfresh(kept = REJECTED): number {
    const { firstAtStart, firstAnywhere } = this.automaton;
    const positions = this.positions[kept / ROW];
    const mayEnd = this.mayEnd[kept / ROW] === 1;
    this.table.fill(UNKNOWN, 0, (this.states.size + 1) * ROW);
    this.states.clear();
    this.characterSteps.clear();
    this.stateOf(new Set([...firstAtStart, ...firstAnywhere]), false);
    return kept < 0 ? kept : this.stateOf(new Set(positions), mayEnd);
  }

  private after(state: number, matches: (set: CharacterSet) => boolean): number {
    const { sets, follow, firstAnywhere, lastAnywhere, lastAtEnd } = this.automaton;
    const next = new Set(firstAnywhere);
    let mayEnd = false;
    for (const position of this.positions[state / ROW]) {
      if (!matches(sets[position])) continue;
      if (lastAnywhere.includes(position)) return ACCEPTED;
      mayEnd ||= lastAtEnd.includes(position);
      for (const following of follow[position]) next.add(following);
    }
    return next.size === 0 && !mayEnd ? REJECTED : this.stateOf(next, mayEnd);
  }

  private stateOf(next: ReadonlySet<number>, mayEnd: boolean): number {
    const positions = [...next].sort((one, other) => one - other);
    const key = String.fromCharCode(Number(mayEnd), ...positions);
    const known = this.states.get(key);
    if (known !== undefined) return known;
    const row = this.states.size + 1;
    this.positions[row] = positions;
    this.mayEnd[row] = Number(mayEnd);
    this.states.set(key, row * ROW);
    return row * ROW;
  }
}

/** `step` is 1, or -1 for an automaton that reads from the end. */
export function accepts(m: Machine, start: number, end: number, dfa: Dfa, step: number): boolean {
  const { automaton, table, readsUtf8 } = dfa;
  if (automaton.acceptsAll || start === end) return automaton.acceptsAll || automaton.acceptsEmpty;
  const { bytes } = m;
  const stop = step > 0 ? end : start - 1;
  let state = START;
  for (let at = step > 0 ? start : end - 1; at !== stop; at += step) {
    let next = table[state + bytes[at]];
    // The state mostly stays, and this way the processor need not wait for it.
    if (next === state) continue;
    if (next === UNKNOWN) {
      if (bytes[at] < 0x80 || !readsUtf8) next = dfa.afterByte(state, bytes[at]);
      else if (continues(m, at)) continue;
      else next = dfa.afterCharacter(state, decode(m, at, end));
    }
    if (next < 0) return next === ACCEPTED;
    state = next;
  }
  return dfa.mayEnd[state / ROW] === 1;
}
