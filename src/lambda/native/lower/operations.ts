import type {
  ParameterDefaultOperation,
  ParameterExpansionPart,
  ParameterOperation,
  ParameterReplaceOperation,
  ParameterSliceOperation,
  Word,
} from "unbash";
import {
  checked,
  compute,
  concat,
  literal,
  number,
  print,
  printedBy,
  type Scalar,
  type Step,
  type Text,
} from "../ir.js";
import { lowerArithmetic } from "./arithmetic.js";
import { changeCase, characterSlice } from "./characters.js";
import { type Context, storeOnce, unsupported } from "./context.js";
import { removeMatch, replaceMatches } from "./matching.js";
import { lowerPattern } from "./patterns.js";
import { isSet } from "./variables.js";
import { isText, lowerPart, piecesOf } from "./words.js";

const CASE_TRANSFORMS = new Map([
  ["U", "^^"],
  ["u", "^"],
  ["L", ",,"],
]);

/** What follows the name in `${name…}`. */
export function lowerOperation(
  subject: Text,
  part: ParameterExpansionPart,
  operation: ParameterOperation,
  context: Context,
): Text {
  const { traits } = context;
  let text: Text | undefined;
  if (operation.type === "Default") text = lowerDefault(subject, part.parameter, operation, context);
  else if (operation.type === "Replace" && traits.has("replace")) text = lowerReplace(subject, operation, context);
  else if (operation.type === "Slice" && traits.has("slice")) text = lowerSlice(subject, operation, context);
  else if (operation.type === "Remove") {
    const { operator, operand } = operation;
    const { glob, prepare } = lowerPattern(operand, context, true);
    text = removeMatch(prepare(subject), operator, glob);
  } else if (operation.type === "CaseModification" && traits.has("change case") && !operation.operand?.text) {
    text = lowerCaseChange(subject, operation.operator, context);
  } else if (operation.type === "Transform" && traits.has("transform")) {
    const letter = operation.operand.text;
    const caseChange = CASE_TRANSFORMS.get(letter);
    if (caseChange) text = lowerCaseChange(subject, caseChange, context);
    else if (letter === "Q") text = printedBy("putQuoted", subject);
  }
  return text ?? unsupported(part.text);
}

function lowerCaseChange(subject: Text, operator: string, context: Context): Text {
  const to = operator[0] === "^" ? "upper" : "lower";
  if (operator.length === 2) return changeCase(subject, to, context);
  const steps: Step[] = [];
  const value = storeOnce(subject, steps);
  const first = changeCase(characterSlice(value, [number(0), number(1)], context), to, context);
  return { kind: "printed", steps: [...steps, print(first), print(characterSlice(value, [number(1)], context))] };
}

function lowerDefault(
  subject: Text,
  name: string,
  { operator, operand }: ParameterDefaultOperation,
  context: Context,
): Text | undefined {
  if (/[=?]/.test(operator)) return undefined;
  const steps: Step[] = [];
  const value = storeOnce(subject, steps);
  const test = operator[0] === ":" ? compute("lengthOf", value) : isSet(name, context);
  const other = lowerOperand(operand, context, false);
  const [yes, no] = operator.endsWith("-") ? [value, other] : [other, literal("")];
  const choice: Text = { kind: "choice", test, yes, no };
  return steps.length === 0 ? choice : { kind: "printed", steps: [...steps, print(choice)] };
}

function lowerReplace(
  subject: Text,
  { operator, pattern, replacement }: ParameterReplaceOperation,
  context: Context,
): Text | undefined {
  const isAnchored = operator === "/#" || operator === "/%";
  if (isAnchored ? !context.traits.has("anchored replace") : /^(?:[#%/]|$)/.test(pattern.text)) return undefined;
  // The shells disagree on whether a slash in quotes or brackets ends the pattern.
  if (pattern.text.replace(/\\./gs, "").includes("/")) return undefined;
  // Before 4.3, bash keeps the quotes in `"${x/a/"$b"}"`, and the bash of macOS is that old.
  if (context.scope.dialect === "bash" && process.platform === "darwin" && replacement.text.includes('"'))
    return undefined;
  const { glob, prepare } = lowerPattern(pattern, context, true);
  // busybox never gets done replacing every match of a pattern that can be empty.
  const mayBeEmpty = glob.segments.every(({ text }) => text.kind !== "literal" || text.bytes === "");
  if (context.scope.dialect === "busybox" && glob.segments.length > 1 && mayBeEmpty) return undefined;
  const rest = lowerOperand(replacement, context, true);
  if (!isAnchored) return replaceMatches(prepare(subject), glob, rest, operator === "//");
  // ksh does not match an empty pattern at an end.
  const needsText = context.scope.dialect === "ksh" && glob.segments.length === 1;
  const segments = needsText
    ? [{ ...glob.segments[0], text: checked("requireSomething", glob.segments[0].text) }]
    : glob.segments;
  return printedBy(
    operator === "/#" ? "replacePrefix" : "replaceSuffix",
    prepare(subject),
    { ...glob, segments },
    rest,
  );
}

function lowerSlice(subject: Text, { offset, length }: ParameterSliceOperation, context: Context): Text | undefined {
  const words = length ? [offset, length] : [offset];
  // After a colon, zsh takes a letter for a modifier.
  if (context.scope.dialect === "zsh" && words.some(({ text }) => /^[A-Za-z&]/.test(text))) return undefined;
  // ksh quotes what would be special in a pattern before it evaluates the rest.
  if (context.scope.dialect === "ksh" && words.some(({ text }) => /[^\w ${}#+-]/.test(text))) return undefined;
  const bounds: Scalar[] = words.map(({ text }) => lowerArithmetic(text, context));
  if (length && !context.traits.has("negative length")) bounds[1] = compute("nonNegative", bounds[1]);
  return characterSlice(subject, bounds, context);
}

/** A default or a replacement. What quotes, backslashes and tildes mean there depends on the shell and the place. */
function lowerOperand(word: Word, context: Context, isReplacement: boolean): Text {
  if (context.lambda.kind === "template" && word.text.includes('"')) unsupported(word.text);
  return concat(
    piecesOf(word, context, true).map(({ part, quoted }) => {
      if (isText(part) && (isReplacement ? /['\\~&{}]/ : /['\\~{}]/).test(part.text)) unsupported(word.text);
      const { texts, isParameter, list } = lowerPart(part, context);
      if (list) unsupported(word.text);
      return isReplacement && !quoted && !isParameter && !isText(part) ? checked("requireInert", texts[0]) : texts[0];
    }),
  );
}
