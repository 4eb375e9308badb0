import type { Word } from "unbash";
import { checked, concat, type Glob, literal, type Scalar, type Text } from "../ir.js";
import { ANY_BYTE, type ByteSet, onlyByte, readBracket } from "./brackets.js";
import { wholeCharacters } from "./characters.js";
import { type Context, spend, unsupported } from "./context.js";
import { globAutomaton } from "./glob-automaton.js";
import { testMatch } from "./matching.js";
import { searchWith } from "./regex-search.js";
import { isText, lowerPart, piecesOf, unescapedText } from "./words.js";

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
    spend(context);
    const atoms = segments[segments.length - 1];
    if (part.type !== "Glob") {
      if (!quoted && part.type === "Literal" && /[*?[()|<{}]/.test(unescapedText(part))) unsupported(word.text);
      const { texts, isParameter, list } = lowerPart(part, context);
      if (list) unsupported(word.text);
      atoms.push(quoted || isParameter || isText(part) ? texts[0] : checked("requireInert", texts[0]));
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
  const isAscii = joined.every(({ text }) => text.kind === "literal");
  return {
    glob: { kind: "glob", segments: joined },
    atoms: segments,
    prepare: (subject) => (countsCharacters ? wholeCharacters(subject, context) : traits.searchable(subject, isAscii)),
  };
}

export function lowerMatch(subject: Text, word: Word, context: Context): Scalar {
  const { glob, atoms, prepare } = lowerPattern(word, context, false);
  // Text beyond ASCII is no literal here, but a check, unless characters are bytes.
  const isFixed = glob.segments.every(({ text }) => text.kind === "literal");
  // A table beats trying sets at one place after another.
  const built =
    isFixed && glob.segments.some(({ sets }) => sets) && globAutomaton(atoms.map((each) => each.flatMap(setsOf)));
  return built ? searchWith(built.automaton, built.sets, prepare(subject), context) : testMatch(prepare(subject), glob);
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
  const sets = atoms.flatMap((atom): (ByteSet | undefined)[] =>
    "set" in atom ? [atom] : Array.from({ length: atom.kind === "literal" ? atom.bytes.length : 0 }),
  );
  return { text: traits.searchable(text), sets };
}
