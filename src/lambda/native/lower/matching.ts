import type { ByteString } from "../../../base/bytes.js";
import {
  compute,
  data,
  fixedText,
  type Glob,
  type Helper,
  literal,
  number,
  printedBy,
  range,
  type Scalar,
  type Text,
  transformed,
} from "../ir.js";
import { prefilterOf } from "../runtime/prefilter.js";

// Most patterns are one text with a star on one side or both. Those have helpers of their own, which run
// about twice as fast as the general matcher. In these tables "x" stands for the text.

const TESTS: Partial<Record<string, Helper>> = { x: "equals", "x*": "startsWith", "*x": "endsWith", "*x*": "contains" };

const REMOVALS: Partial<Record<string, Helper>> = {
  "#x": "withoutStart",
  "##x": "withoutStart",
  "#*x": "afterFirst",
  "##*x": "afterLast",
  "%x": "withoutEnd",
  "%%x": "withoutEnd",
  "%x*": "beforeLast",
  "%%x*": "beforeFirst",
};

export function testMatch(subject: Text, glob: Glob): Scalar {
  const isStar = glob.segments.length > 1 && glob.segments.every(({ text }) => fixedText(text) === "");
  if (isStar && subject.kind !== "checked" && isAtHand(subject)) return number(1);
  const plain = plainShape(glob);
  const helper = plain && TESTS[plain.shape];
  if (helper === "contains" && plain?.text.kind === "literal") return containsFixed(subject, plain.text.bytes);
  if (helper) return compute(helper, subject, plain.text);
  const test = compute("matches", subject, glob);
  const inner = glob.segments.slice(1, -1).map(({ text, sets }) => (sets ? "" : (fixedText(text) ?? "")));
  const needed = inner.find((text) => text.length > 1);
  // A subject that lacks this text is spared the slow test. One that is not at hand would be computed twice.
  if (!needed || !isAtHand(subject)) return test;
  return { kind: "logical", operator: "&&", left: containsFixed(subject, needed), right: test };
}

function isAtHand(text: Text): boolean {
  return text.kind === "checked" ? isAtHand(text.subject) : text.kind === "parameter" || text.kind === "slot";
}

function containsFixed(subject: Text, text: ByteString): Scalar {
  return compute("containsFixed", subject, literal(text), data(prefilterOf(text)));
}

export function removeMatch(subject: Text, operator: "#" | "##" | "%" | "%%", glob: Glob): Text {
  const plain = plainShape(glob);
  const helper = plain && REMOVALS[operator + plain.shape];
  if (helper) return range(helper, subject, plain.text);
  return range(operator[0] === "#" ? "removePrefix" : "removeSuffix", subject, glob, number(operator.length - 1));
}

export function replaceMatches(subject: Text, glob: Glob, replacement: Text, all: boolean): Text {
  const plain = plainShape(glob);
  const from = all && plain?.shape === "x" ? soleByte(plain.text) : undefined;
  const to = soleByte(replacement);
  if (from && to) return transformed("translate", subject, from, to);
  const fixed = plain?.shape === "x" && fixedText(plain.text);
  const segments = fixed ? [{ text: literal(fixed), prefilter: prefilterOf(fixed) }] : glob.segments;
  return printedBy("replace", subject, { ...glob, segments }, replacement, number(Number(all)));
}

function plainShape({ segments }: Glob): { shape: string; text: Text } | undefined {
  const filled = segments.filter(({ text }) => text.kind !== "literal" || text.bytes !== "");
  if (filled.length !== 1 || filled[0].sets) return undefined;
  return { shape: segments.map((segment) => (segment === filled[0] ? "x" : "")).join("*"), text: filled[0].text };
}

function soleByte(text: Text): Scalar | undefined {
  return text.kind === "literal" && text.bytes.length === 1 ? number(text.bytes.charCodeAt(0)) : undefined;
}
