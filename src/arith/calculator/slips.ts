import type { ByteString } from "../../base/bytes.js";
import { type Expression, walkExpression } from "../expression.js";

/** Valid arithmetic that its writer most likely meant otherwise. */
export interface Slip {
  readonly kind: "thousands" | "power";
  readonly hint: string;
}

const GROUPED_NUMBER = /(?<![\w.])[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?(?!\w)/g;
/** Whoever writes one of these is working with bits. */
const BIT_WORK = /\b0[xbo]|<<|>>|~|(?<!&)&(?!&)|(?<!\|)\|(?!\|)/i;
const USUAL_BASES = ["2", "10", "e"];
const LARGEST_USUAL_EXPONENT = 30;
const NEARBY_CHARACTERS = 40;

/** `base` is the one that the result is printed in. */
export function findSlips(text: ByteString, expression: Expression, base = 10): Slip[] {
  if (!/\d,\d|\^/.test(text)) return [];
  const commas = new Set<number>();
  const carets: number[] = [];
  const assigned = new Set<string>();
  walkExpression(expression, (node) => {
    if (node.kind === "assign") assigned.add(node.name);
    if (node.kind !== "chain") return;
    // The commas between a function's arguments are no links.
    for (const { operator, position } of node.links) {
      if (operator === ",") commas.add(position);
      if (operator === "^") carets.push(position);
    }
  });
  const number = findGroupedNumber(text, commas, assigned);
  const power = base === 10 && !BIT_WORK.test(text) && carets.map((at) => spellPower(text, at)).find(Boolean);
  const slips: Slip[] = [];
  if (number) {
    const hint = `a comma separates expressions; for the number ${number} write ${number.replaceAll(",", "")}`;
    slips.push({ kind: "thousands", hint });
  }
  if (power) slips.push({ kind: "power", hint: `^ is xor; for a power write ${power}` });
  return slips;
}

function findGroupedNumber(text: ByteString, commas: Set<number>, assigned: Set<string>): string | undefined {
  for (const { 0: number, index } of text.matchAll(GROUPED_NUMBER)) {
    if (!commas.has(index + number.indexOf(","))) continue;
    // In `a=5,100*a` the comma ends an assignment that the next expression uses.
    const [next] = text.slice(index + number.length).split(",", 1);
    if (number.includes(",0") || !next.match(/\w+/g)?.some((name) => assigned.has(name))) return number;
  }
  return undefined;
}

/** The power that the `^` at this place looks like. `6 ^ 3`, `a^b`, `n^1` and `n^255` are taken at their word. */
function spellPower(text: ByteString, at: number): string | undefined {
  const [, base = "(…)", before] = /([\w.$]+)?(\s*)$/.exec(text.slice(Math.max(0, at - NEARBY_CHARACTERS), at)) ?? [];
  const [, after, exponent = "(…)"] = /^(\s*)(-?[\w.$]+)?/.exec(text.slice(at + 1)) ?? [];
  const size = Math.abs(Number(exponent));
  const isTight = before === "" && after === "";
  const isPower =
    USUAL_BASES.includes(base) ||
    `${base}${exponent}`.includes(".") ||
    size === 2 ||
    (isTight && size > 2 && size <= LARGEST_USUAL_EXPONENT);
  return isPower && exponent !== "0" && exponent !== "1" ? `${base}**${exponent}` : undefined;
}
