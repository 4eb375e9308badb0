import type { ByteString } from "../../base/bytes.js";
import type { Update } from "./facts.js";

const OPERAND_OR_BRACKET = /(\+\+\s*|--\s*)?\b([A-Za-z_]\w*)\[?|[[\]]/g;
const ASSIGNING_OPERATOR = /\s*(?:(?:[-+*/%&|^]|<<|>>|\*\*)?=(?!=)|\+\+|--)/y;

/** The variables that arithmetic would set in this text. */
export function namesAssignedIn(text: ByteString): string[] {
  if (!/=|\+\+|--/.test(text)) return [];
  const assigned: string[] = [];
  // For each open bracket, the array that it indexes.
  const arrays: (string | undefined)[] = [];
  for (const { 0: token, 1: step, 2: operand, index } of text.matchAll(OPERAND_OR_BRACKET)) {
    if (token.endsWith("[")) arrays.push(operand);
    const name = token === "]" ? arrays.pop() : operand;
    ASSIGNING_OPERATOR.lastIndex = index + token.length;
    if (name && (step || (!token.endsWith("[") && ASSIGNING_OPERATOR.test(text)))) assigned.push(name);
  }
  return assigned;
}

/** The variables that arithmetic would read in this text. One that is only assigned is not read. */
export function namesReadIn(text: ByteString): string[] {
  return text.match(/(?<![\w#])[A-Za-z_]\w*(?!\w|\s*=(?!=))/g) ?? [];
}

/** Whether the first value that arithmetic gives to a variable builds on the one that it had. */
export function updateIn(text: ByteString, name: string): Update | undefined {
  // Only a hint rests on this, so a long text is not searched to its end for each name.
  const start = [...text.slice(0, 1000).matchAll(/\w+/g)].find(([word]) => word === name)?.index;
  if (start === undefined) return undefined;
  const [statement] = text.slice(start + name.length, start + 1000).split(/[,;]/, 1);
  const [, value] = /^(?:\[[^\]]*\])?\s*=(?!=)(.*)/s.exec(statement) ?? [];
  if (value !== undefined) return updateBy(value, name);
  return /^(?:\[[^\]]*\])?\s*[-+*/]=/.test(statement) ? updateBy(name + statement, name) : "step";
}

/** The same for a variable that is given the value of this arithmetic. */
export function updateBy(value: ByteString, name: string): Update | undefined {
  const operands: string[] = value.match(/(?<=\$\{?)\d|\b[A-Za-z_]\w*/g) ?? [];
  if (!operands.includes(name)) return undefined;
  return operands.every((operand) => operand === name || operand === "expr") ? "step" : "sum";
}

/** Whether an expansion touches a letter or another expansion, as in `x$i`. The digits after a base do not count. */
export function joinsPieces(text: ByteString): boolean {
  const plain = text.replace(/["']/g, "").replace(/(?:\b0[xX]|#)\$\{__fnsh_n\d+\}/g, "0");
  return /\b\d*[A-Za-z_]\w*\$[\w{(]|\}[A-Za-z_$]/.test(plain);
}

/** Whether text has a subscript of its own, with an expansion in it or after it. */
export function opensSubscript(text: ByteString): boolean {
  const literal = text.replace(/\$\{?[#!]?\w+\[/g, "$(");
  return /[\w}]["']*\[(?:[^\]]{0,200}\$(?!\{__fnsh_n)|["']*$)/.test(literal);
}
