import type { ByteString } from "../../../../base/bytes.js";
import type { Automaton } from "../../runtime/automaton.js";
import { ANY_BYTE, type ByteSet, onlyByte, readBracket } from "../brackets.js";
import { unsupported } from "../context.js";
import type { Traits } from "../traits.js";
import { AutomatonBuilder, either, type Fragment, NOTHING, optional } from "./builder.js";

export type GlobAtom = ByteSet | "*" | Group;

/** bash's `@(a|b)` and its kin. */
interface Group {
  readonly operator: string;
  readonly branches: GlobAtom[][];
}

/** Unlike `?`, it does not matter to a star what a character is. */
const STAR: ByteSet = { ...ANY_BYTE, reachesPastAscii: false };
const TOKEN = /[@?+*!]\(|\[[!^]?(?:\[:\w+:\]|[^\]])+\]|./gs;
const MAX_DEPTH = 10;

export function globAutomaton(atoms: readonly GlobAtom[]): Automaton<ByteSet> {
  const builder = new AutomatonBuilder();
  const sequence = (all: readonly GlobAtom[]): Fragment =>
    all.reduce((whole, atom) => builder.join(whole, fragmentOf(atom)), NOTHING);
  const fragmentOf = (atom: GlobAtom): Fragment => {
    if (atom === "*") return optional(builder.loop(builder.one(STAR)));
    if ("set" in atom) return builder.one(atom);
    const once = either(atom.branches.map(sequence));
    const repeated = "+*".includes(atom.operator) ? builder.loop(once) : once;
    return "?*".includes(atom.operator) ? optional(repeated) : repeated;
  };
  // A star at either end is the lack of an anchor.
  const [isAtStart, isAtEnd] = [atoms[0] !== "*", atoms.at(-1) !== "*"];
  const fragment = sequence(atoms.slice(isAtStart ? 0 : 1, isAtEnd ? undefined : -1));
  return builder.build([{ fragment, isAtStart, isAtEnd }]);
}

/** A pattern of printable ASCII with no quotes, as bash reads it in `[[ ]]`. */
export function readGlob(text: ByteString, traits: Traits): GlobAtom[] {
  const open: GlobAtom[][][] = [[[]]];
  for (const [token] of text.matchAll(TOKEN)) {
    const branches = open[open.length - 1];
    const atoms = branches[branches.length - 1];
    if (token.length === 2 && token !== "!(" && open.length < MAX_DEPTH) {
      open.push([[]]);
      atoms.push({ operator: token[0], branches: open[open.length - 1] });
    } else if (token === "|" && open.length > 1) branches.push([]);
    else if (token === ")" && open.length > 1) open.pop();
    else if (token === "*") atoms.push(token);
    else if (token === "?") atoms.push(ANY_BYTE);
    else if (token.length > 2) atoms.push(readBracket(token, traits) ?? unsupported(text));
    else atoms.push(/^[\w .,:;/=@%#+!-]$/.test(token) ? onlyByte(token.charCodeAt(0)) : unsupported(text));
  }
  return open.length === 1 ? open[0][0] : unsupported(text);
}

/** After a star, bash overlooks that a group may match nothing, and misreads `?(` and `*(`. */
export function hasMisreadGroup(atoms: readonly GlobAtom[]): boolean {
  let followsStar = false;
  return atoms.some((atom) => {
    const isMisread = isGroup(atom) && ((followsStar && mayBeEmpty(atom)) || atom.branches.some(hasMisreadGroup));
    followsStar = atom === "*" || (followsStar && atom === ANY_BYTE);
    return isMisread;
  });
}

function mayBeEmpty(atom: GlobAtom): boolean {
  if (!isGroup(atom)) return atom === "*";
  return "?*".includes(atom.operator) || atom.branches.some((branch) => branch.every(mayBeEmpty));
}

function isGroup(atom: GlobAtom): atom is Group {
  return atom !== "*" && "branches" in atom;
}
