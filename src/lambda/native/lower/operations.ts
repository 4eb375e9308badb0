import type { ParameterExpansionPart, ParameterOperation, Word } from "unbash";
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
import { isText, lowerSingle, piecesOf } from "./words.js";

type Operation<Type> = Extract<ParameterOperation, { type: Type }>;

/** `${x@U}` and its kin, as the operators that do the same. */
const CASE_TRANSFORMS: Partial<Record<string, string>> = { U: "^^", u: "^", L: ",," };

/** What follows the name in `${name…}`, unless that needs a shell. */
export function lowerOperation(subject: Text, part: ParameterExpansionPart, context: Context): Text | undefined {
  const { operation } = part;
  switch (operation?.type) {
    case "Default":
      return /[=?]/.test(operation.operator) ? undefined : lowerDefault(subject, part.parameter, operation, context);
    case "Replace":
      return context.traits.has("replace") ? lowerReplace(subject, operation, context) : undefined;
    case "Slice":
      return context.traits.has("slice") ? lowerSlice(subject, operation, context) : undefined;
    case "Remove": {
      const { glob, prepare } = lowerPattern(operation.operand, context, true);
      return removeMatch(prepare(subject), operation.operator, glob);
    }
    case "CaseModification":
      if (!context.traits.has("change case") || operation.operand?.text) return undefined;
      return lowerCaseChange(subject, operation.operator, context);
    case "Transform": {
      const letter = operation.operand.text;
      if (!context.traits.has("transform") || !/^[QUuL]$/.test(letter)) return undefined;
      const operator = CASE_TRANSFORMS[letter];
      return operator ? lowerCaseChange(subject, operator, context) : printedBy("putQuoted", subject);
    }
    default:
      return undefined;
  }
}

function lowerCaseChange(subject: Text, operator: string, context: Context): Text {
  const to = operator[0] === "^" ? "upper" : "lower";
  if (operator.length === 2) return changeCase(subject, to, context);
  const steps: Step[] = [];
  const value = storeOnce(subject, steps);
  const first = changeCase(characterSlice(value, [number(0), number(1)], context), to, context);
  return { kind: "printed", steps: [...steps, print(first), print(characterSlice(value, [number(1)], context))] };
}

function lowerDefault(subject: Text, name: string, operation: Operation<"Default">, context: Context): Text {
  const { operator, operand } = operation;
  const steps: Step[] = [];
  const value = storeOnce(subject, steps);
  const test = operator[0] === ":" ? compute("lengthOf", value) : isSet(name, context);
  const other = lowerOperand(operand, context, false);
  const [yes, no] = operator.endsWith("-") ? [value, other] : [other, literal("")];
  const choice: Text = { kind: "choice", test, yes, no };
  return steps.length === 0 ? choice : { kind: "printed", steps: [...steps, print(choice)] };
}

function lowerReplace(subject: Text, operation: Operation<"Replace">, context: Context): Text | undefined {
  const { operator, pattern, replacement } = operation;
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
  const [first] = glob.segments;
  const segments = needsText ? [{ ...first, text: checked("requireSomething", first.text) }] : glob.segments;
  return printedBy("replaceAnchored", prepare(subject), { ...glob, segments }, rest, number(Number(operator === "/#")));
}

function lowerSlice(subject: Text, { offset, length }: Operation<"Slice">, context: Context): Text | undefined {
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
      const { text, isParameter } = lowerSingle(part, word, context);
      return isReplacement && !quoted && !isParameter && !isText(part) ? checked("requireInert", text) : text;
    }),
  );
}
