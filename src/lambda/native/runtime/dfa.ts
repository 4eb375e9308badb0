import type { Automaton } from "./automaton.js";
import { continues, decode } from "./characters.js";
import type { Machine } from "./machine.js";
import { type CharacterSet, hasCharacter } from "./sets.js";

const MAX_STATES = 1024;
const ROW = 256;
// What the table holds in place of a state.
const UNKNOWN = 0;
const ACCEPTED = -1;
const REJECTED = -2;
/** Beside the positions that may come next, a state has this bit if the text may end here. */
const MAY_END = 1 << 30;
const START = ROW;

/** An automaton as a table with one step for each byte, which is filled as far as the input needs it. */
export class Dfa {
  /** A state is the offset of its row. */
  readonly table = new Int32Array(MAX_STATES * ROW);
  /** By row. */
  readonly positions = new Int32Array(MAX_STATES);
  private readonly states = new Map<number, number>();

  /** With `sets`, which has one for each position, text is read as UTF-8. */
  constructor(
    readonly automaton: Automaton,
    readonly sets?: readonly CharacterSet[],
  ) {
    this.stateOf(automaton.firstAtStart | automaton.firstAnywhere);
  }

  afterByte(state: number, byte: number): number {
    const hasRoom = this.states.size < MAX_STATES - 1;
    const next = this.after(state, this.automaton.positionsFor[byte]);
    if (hasRoom) this.table[state + byte] = next;
    return next;
  }

  afterCharacter(state: number, code: number, sets: readonly CharacterSet[]): number {
    let matching = 0;
    for (let rest = this.positions[state / ROW] & ~MAY_END; rest !== 0; rest &= rest - 1) {
      if (hasCharacter(sets[lowestBit(rest)], code)) matching |= rest & -rest;
    }
    return this.after(state, matching);
  }

  private after(state: number, matching: number): number {
    const { follow, firstAnywhere, lastAnywhere, lastAtEnd } = this.automaton;
    const matched = this.positions[state / ROW] & matching;
    if ((matched & lastAnywhere) !== 0) return ACCEPTED;
    let next = firstAnywhere | ((matched & lastAtEnd) !== 0 ? MAY_END : 0);
    for (let rest = matched; rest !== 0; rest &= rest - 1) next |= follow[lowestBit(rest)];
    return next === 0 ? REJECTED : this.stateOf(next);
  }

  private stateOf(positions: number): number {
    const known = this.states.get(positions);
    if (known !== undefined) return known;
    // Some expressions have millions of states, so a full table starts afresh.
    if (this.states.size === MAX_STATES - 1) {
      this.table.fill(UNKNOWN);
      this.states.clear();
      this.states.set(this.positions[START / ROW], START);
    }
    const row = this.states.size + 1;
    this.positions[row] = positions;
    this.states.set(positions, row * ROW);
    return row * ROW;
  }
}

/** `step` is 1, or -1 for an automaton that reads from the end. */
export function accepts(m: Machine, start: number, end: number, dfa: Dfa, step: number): boolean {
  const { automaton, table, sets } = dfa;
  if (automaton.acceptsAll || start === end) return automaton.acceptsAll || automaton.acceptsEmpty;
  const { bytes } = m;
  const stop = step > 0 ? end : start - 1;
  let state = START;
  for (let at = step > 0 ? start : end - 1; at !== stop; at += step) {
    let next = table[state + bytes[at]];
    // The state mostly stays, and this way the processor need not wait for it.
    if (next === state) continue;
    if (next === UNKNOWN) {
      if (bytes[at] < 0x80 || !sets) next = dfa.afterByte(state, bytes[at]);
      else if (continues(m, at)) continue;
      else next = dfa.afterCharacter(state, decode(m, at, end), sets);
    }
    if (next < 0) return next === ACCEPTED;
    state = next;
  }
  return (dfa.positions[state / ROW] & MAY_END) !== 0;
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
