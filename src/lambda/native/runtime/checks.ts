import { bailOut, type Machine } from "./machine.js";

// Each of these gives the item up to the shell unless a value is one on which the result is certain.

const [DASH, SPACE] = Buffer.from("- ");
const GLOB_STARTS = "*?[\\(";
const GLOBS = setOf(GLOB_STARTS);
const SPLITS_OR_GLOBS = setOf(`${GLOB_STARTS} \t\n`);
const ACTIVE_IN_PATTERNS = setOf("*?[]\\()|&<>^#%~{}/");
const BACKSLASH = setOf("\\");
const ECHO_OPTIONS = setOf("neE");
const OPERATOR_STARTS = setOf("!()=<>]-");

export function requireSomething(_: Machine, start: number, end: number): void {
  if (start === end) bailOut();
}

/** An unquoted expansion stays one word. */
export function requireOneWord(m: Machine, start: number, end: number): void {
  requireSomething(m, start, end);
  forbid(m, start, end, SPLITS_OR_GLOBS);
}

/** An unquoted expansion is no pattern. */
export function requireNoGlob(m: Machine, start: number, end: number): void {
  forbid(m, start, end, GLOBS);
}

/** An unquoted expansion that `echo` prints unchanged: it is no pattern, and any spaces stand singly between words. */
export function requirePlainWords({ bytes }: Machine, start: number, end: number): void {
  let previous = SPACE;
  for (let at = start; at < end; previous = bytes[at++])
    if (SPLITS_OR_GLOBS[bytes[at]] === 1 && (bytes[at] !== SPACE || previous === SPACE)) bailOut();
  if (previous === SPACE) bailOut();
}

/** An unquoted expansion in a pattern or a replacement stands for itself. */
export function requireInert(m: Machine, start: number, end: number): void {
  forbid(m, start, end, ACTIVE_IN_PATTERNS);
}

/** `test` cannot take this operand for an operator. */
export function requireOperand({ bytes }: Machine, start: number, end: number): void {
  if (start === end || end - start > 3 || OPERATOR_STARTS[bytes[start]] === 0) return;
  const isNumber = end - start > 1 && bytes[start + 1] >= 0x30 && bytes[start + 1] <= 0x39;
  if (!isNumber) bailOut();
}

/** `echo` would have printed the same: its words start with no option, and have no escapes if it reads those. */
export function requirePlainEcho(m: Machine, since: number, readsEscapes: number): void {
  const { bytes, at: end } = m;
  if (readsEscapes) forbid(m, since, end, BACKSLASH);
  if (since === end || bytes[since] !== DASH) return;
  let at = since + 1;
  while (at < end && ECHO_OPTIONS[bytes[at]] === 1) at++;
  if (at === end || bytes[at] === SPACE) bailOut();
}

export function requireZero(_: Machine, value: number): void {
  if (value !== 0) bailOut();
}

function forbid({ bytes }: Machine, start: number, end: number, set: Uint8Array): void {
  for (let at = start; at < end; at++) if (set[bytes[at]] === 1) bailOut();
}

function setOf(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[character.charCodeAt(0)] = 1;
  return set;
}
