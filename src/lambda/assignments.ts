import type { Command, SyntaxNode } from "unbash";
import type { ByteString } from "../base/bytes.js";
import { evaluatedWords, INTEGER_COMPARISON } from "./shell/evaluated-words.js";
import { commandWords, literalValue } from "./syntax.js";

/** The builtins that fill variables from their input, each with the one that it fills unasked. */
const READERS = new Map([
  ["read", "REPLY"],
  ["mapfile", "MAPFILE"],
  ["readarray", "MAPFILE"],
  ["getopts", "OPTARG"],
]);
/** By builtin: the words, other than names, that neither hold a name nor run code. */
const PLAIN_WORDS = new Map([
  ["read", /^(?:-[rs]*(?:[aA]|[nNtu]\d*|d[^\w$`]*)?|[\d.]+)$/],
  ["mapfile", /^(?:-t?[dnsu]?|\d+)$/],
  ["readarray", /^(?:-t?[dnsu]?|\d+)$/],
  ["export", /^[A-Za-z_]\w*=/],
  ["unset", /^-v$/],
]);
const NAME = /^[A-Za-z_]\w*$/;
const OPERAND_OR_BRACKET = /(\+\+\s*|--\s*)?\b([A-Za-z_]\w*)\[?|[[\]]/g;
const ASSIGNING_OPERATOR = /\s*(?:(?:[-+*/%&|^]|<<|>>|\*\*)?=(?!=)|\+\+|--)/y;

export interface Assigned {
  readonly name: string;
  /** Where the value comes from: a piece of syntax, the command's input, or arithmetic, which gives only numbers. */
  readonly from: readonly SyntaxNode[] | "input" | "arithmetic";
}

/** The variables that this one node sets, its children aside. */
export function assignedBy(node: SyntaxNode, source: ByteString): Assigned[] {
  switch (node.type) {
    case "Assignment":
      return [{ name: node.name, from: [node.value] }, ...assignedInArithmetic(node.index?.text ?? "")];
    case "For":
    case "Select":
      return [{ name: node.name.value, from: node.wordlist ?? "input" }];
    case "FileDescriptorVariable":
      return [{ name: node.name, from: "arithmetic" }];
    case "ParameterExpansion":
      if (node.operation?.type === "Default" && node.operation.operator.endsWith("=")) {
        return [{ name: node.parameter, from: [node.operation.operand] }];
      }
      return assignedInArithmetic(node.index?.text ?? "");
    case "Slice":
    case "ArithmeticExpansion":
    case "ArithmeticCommand":
      return assignedInArithmetic(source.slice(node.pos, node.end));
    case "TestBinary":
      return INTEGER_COMPARISON.test(node.operator)
        ? [node.left, node.right].flatMap(({ text }) => assignedInArithmetic(text))
        : [];
    // Subscripts that the parser takes for text: zsh's `$list[++i]`, the key in `([i++]=x)`, a name given to a builtin.
    case "Word":
    case "HereDocBody":
      return (node.text.match(/(?<=\w|^)\[[^\]\n]{1,200}\]/g) ?? []).flatMap((subscript) =>
        assignedInArithmetic(subscript),
      );
    case "ArithmeticFor":
      return assignedInArithmetic(source.slice(node.pos, node.body.pos));
    case "Command": {
      const { name = "", words } = commandWords(node);
      const names = words.map((word) => word.text).filter((text) => NAME.test(text));
      const unasked = READERS.get(name);
      if (unasked) {
        const zshArray = words.some(({ text }) => /^-\w*A/.test(text)) ? ["reply"] : [];
        return [...names, unasked, ...zshArray].map((read) => ({ name: read, from: "input" }));
      }
      if (name === "printf" && words[0]?.text === "-v" && names[0]) return [{ name: names[0], from: words }];
      // ksh evaluates the most.
      return [...evaluatedWords(node, "ksh")].flatMap(([word, evaluation]) => {
        const evaluated = word?.type === "Assignment" ? word.value : word;
        return evaluated?.type === "Word" && evaluation === "number" ? assignedInArithmetic(evaluated.text) : [];
      });
    }
    default:
      return [];
  }
}

/** The variables that a builtin such as `read` or `export` is given, if its words show that it touches no other. */
export function namesGivenTo(command: Command): string[] | undefined {
  const { name = "", words } = commandWords(command);
  const plain = PLAIN_WORDS.get(name);
  const isShown = words.every((word, at) => {
    const isDelimiter = /^-\w*d$/.test(words[at - 1]?.text ?? "") && word.type === "Word";
    return NAME.test(word.text) || plain?.test(word.text) || (isDelimiter && literalValue(word) !== undefined);
  });
  return plain && isShown ? words.flatMap(({ text }) => /^[A-Za-z_]\w*(?==|$)/.exec(text) ?? []) : undefined;
}

function assignedInArithmetic(text: ByteString): Assigned[] {
  if (!/=|\+\+|--/.test(text)) return [];
  const assigned: Assigned[] = [];
  // For each open bracket, the array that it indexes.
  const arrays: (string | undefined)[] = [];
  for (const { 0: token, 1: step, 2: operand, index } of text.matchAll(OPERAND_OR_BRACKET)) {
    if (token.endsWith("[")) arrays.push(operand);
    const name = token === "]" ? arrays.pop() : operand;
    ASSIGNING_OPERATOR.lastIndex = index + token.length;
    if (name && (step || (!token.endsWith("[") && ASSIGNING_OPERATOR.test(text))))
      assigned.push({ name, from: "arithmetic" });
  }
  return assigned;
}
