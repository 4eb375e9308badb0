import type { ByteString } from "../../base/bytes.js";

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
