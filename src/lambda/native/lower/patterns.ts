import type { Word } from "unbash";
import { isAscii } from "../../../base/bytes.js";
import { checked, concat, type Glob, knownText, literal, not, type Scalar, type Text } from "../ir.js";
import { MAX_POSITIONS } from "./automata/builder.js";
import { type GlobAtom, globAutomaton, hasMisreadGroup, readGlob } from "./automata/glob.js";
import { searchWith } from "./automata/search.js";
import { ANY_BYTE, type ByteSet, onlyByte, readBracket } from "./brackets.js";
import { wholeCharacters } from "./characters.js";
import { type Context, countNode, unsupported } from "./context.js";
import { testMatch } from "./matching.js";
import { isText, knownValue, lowerPart, lowerSingle, type Piece, piecesOf, unescapedText } from "./words.js";

export interface LoweredPattern {
  readonly glob: Glob;
  /** What stands between its stars. */
  readonly atoms: readonly (readonly (Text | ByteSet)[])[];
  /** Adds the check that the matcher sees the same characters in a subject as the shell does. */
  prepare(subject: Text): Text;
}

/** `isOperand` says that the pattern stands inside `${…}`. */
export function lowerPattern(word: Word, context: Context, isOperand: boolean): LoweredPattern {
  const { traits, scope, lambda } = context;
  // Inside `${…}`, whether single quotes protect anything depends on the shell and the quotes around it.
  if (isOperand && word.text.includes("'") && scope.dialect !== "bash") unsupported(word.text);
  if (isOperand && lambda.kind === "template" && /['"]/.test(word.text)) unsupported(word.text);
  const segments: (Text | ByteSet)[][] = [[]];
  let countsCharacters = false;
  for (const { part, quoted } of piecesOf(word, context, isOperand)) {
    countNode(context);
    const atoms = segments[segments.length - 1];
    if (part.type !== "Glob") {
      if (!quoted && part.type === "Literal" && /[*?[()|<{}]/.test(unescapedText(part))) unsupported(word.text);
      const { text, isParameter } = lowerSingle(part, word, context);
      atoms.push(quoted || isParameter || isText(part) ? text : checked("requireInert", text));
    } else if (part.kind === "star") {
      if (atoms.length > 0 || segments.length === 1) segments.push([]);
    } else {
      const bracket = part.kind === "question" ? ANY_BYTE : readBracket(part.text, traits);
      if (!bracket) unsupported(part.text);
      // A set that keeps `admits` is matched against whole characters.
      atoms.push(bracket.reachesPastAscii && traits.readsUtf8() ? bracket : { ...bracket, admits: undefined });
      countsCharacters ||= bracket.reachesPastAscii;
    }
  }
  const joined = segments.map((atoms) => joinAtoms(atoms, context) ?? unsupported(word.text));
  // Any other text has been wrapped in a check.
  const isOnlyAscii = joined.every(({ text }) => text.kind === "literal");
  return {
    glob: { kind: "glob", segments: joined },
    atoms: segments,
    prepare: (subject) =>
      countsCharacters ? wholeCharacters(subject, context) : traits.searchable(subject, isOnlyAscii),
  };
}

export function lowerMatch(subject: Text, word: Word, context: Context): Scalar {
  const { glob, atoms, prepare } = lowerPattern(word, context, false);
  // Text beyond ASCII is no literal here, but a check, unless characters are bytes.
  const isFixed = glob.segments.every(({ text }) => text.kind === "literal");
  if (!isFixed || !glob.segments.some(({ sets }) => sets)) return testMatch(prepare(subject), glob);
  const all = atoms.flatMap((segment): GlobAtom[] => ["*", ...segment.flatMap(setsOf)]).slice(1);
  // A table beats trying sets at one place after another.
  if (all.length > MAX_POSITIONS) return testMatch(prepare(subject), glob);
  return searchWith(globAutomaton(all), prepare(subject), context);
}

/** The same in `[[ ]]`, where bash always knows groups such as `@(a|b)`, also in a variable's text. */
export function lowerExtendedMatch(subject: Text, word: Word, context: Context): Scalar {
  const { scope, traits } = context;
  const pieces = scope.dialect === "bash" ? piecesOf(word, context) : [];
  if (!pieces.some((piece) => bringsPattern(piece, context))) return lowerMatch(subject, word, context);
  const isNegated = pieces.length === 1 && pieces[0].part.type === "ExtendedGlob" && word.text.startsWith("!");
  const atoms = pieces.flatMap(({ part, quoted }): GlobAtom[] => {
    if (part.type === "ExtendedGlob") return readGlob(isNegated ? `@${part.text.slice(1)}` : part.text, traits);
    const text = knownValue(part, word, context);
    if (quoted && isAscii(text)) return setsOf(literal(text));
    return readGlob(part.type === "Literal" ? part.text : text, traits);
  });
  if (hasMisreadGroup(atoms)) unsupported(word.text);
  const automaton = globAutomaton(atoms);
  const countsCharacters = automaton.sets.some((set) => set.reachesPastAscii);
  const text = countsCharacters ? wholeCharacters(subject, context) : traits.searchable(subject, true);
  return isNegated ? not(searchWith(automaton, text, context)) : searchWith(automaton, text, context);
}

function bringsPattern({ part, quoted }: Piece, context: Context): boolean {
  if (part.type === "ExtendedGlob") return true;
  const isVariable = !quoted && /^\$\{?[A-Za-z]\w*\}?$/.test(part.text);
  return isVariable && /[*?[(]/.test(knownText(lowerPart(part, context).texts[0]) ?? "");
}

function setsOf(atom: Text | ByteSet): ByteSet[] {
  if ("set" in atom) return [atom];
  return atom.kind === "literal" ? [...atom.bytes].map((byte) => onlyByte(byte.charCodeAt(0))) : [];
}

/** Sets need fixed offsets, so they cannot share a segment with text whose length varies. */
function joinAtoms(atoms: readonly (Text | ByteSet)[], { traits }: Context): Glob["segments"][number] | undefined {
  const text = concat(atoms.map((atom) => ("set" in atom ? literal("?") : atom)));
  if (!atoms.some((atom) => "set" in atom)) return { text: traits.searchable(text) };
  if (text.kind !== "literal") return undefined;
  const sets = atoms.flatMap((atom) => ("set" in atom ? [atom] : setsOf(atom).map(() => undefined)));
  return { text: traits.searchable(text), sets };
}
