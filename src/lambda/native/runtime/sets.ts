import { bailOut } from "./machine.js";
import { KNOWN_CODES } from "./unicode.js";

/** What one place in a pattern matches. */
export interface CharacterSet {
  /** 1 for each byte that matches. */
  readonly set: Uint8Array;
  /** Whether it matches a character beyond ASCII, if that is certain. Without this, none matches. */
  readonly admits?: (code: number) => boolean | undefined;
}

const NO = 1;
const YES = 2;

/** Remembers the answers of a slow `admits`. */
export function remembering(admits: (code: number) => boolean | undefined): (code: number) => boolean | undefined {
  let answers: Uint8Array | undefined;
  return (code) => {
    answers ??= new Uint8Array(KNOWN_CODES);
    if (code < KNOWN_CODES && answers[code] !== 0) return answers[code] === YES;
    const answer = admits(code);
    if (answer !== undefined) answers[code] = answer ? YES : NO;
    return answer;
  };
}

export function hasCharacter({ admits }: CharacterSet, code: number): boolean {
  return admits !== undefined && (admits(code) ?? bailOut());
}
