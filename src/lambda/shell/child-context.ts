import type { ParameterExpansionPart, SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { evaluatedWords } from "../builtins/table.js";
import type { Dialect } from "../scope.js";
import { INTEGER_COMPARISON } from "../syntax.js";
import { isSearch } from "../zsh-syntax.js";
import { type Context, freshWord, startsSubshell } from "./context.js";
import type { DataFlow } from "./data-flow.js";

type Code = Readonly<{ source: ByteString; dialect: Dialect; flow: DataFlow; opaque: boolean }>;

/** How each child of `node` stands, given how the node itself does. */
export function childContexts(node: SyntaxNode, outer: Context, code: Code): (child: SyntaxNode) => Context {
  const { flow, dialect, opaque, source } = code;
  const context = startsSubshell(node) ? { ...outer, outerAnchor: outer.outerAnchor ?? outer.anchor } : outer;
  const word = freshWord(context, "word");
  const number: Context = { ...freshWord(context, "none"), evaluation: "number" };
  const subscript = (array: string): Context =>
    flow.associative.has(array) ? freshWord(context, "none") : { ...number, array };
  switch (node.type) {
    case "Script":
    case "Redirect":
      return () => freshWord(context, node.type === "Script" ? "words" : "word");
    case "Function":
      return () => ({ ...context, inFunction: true });
    case "Command": {
      const evaluated = evaluatedWords(node, dialect);
      return (child) => ({
        ...freshWord(context, "words"),
        evaluation: evaluated.get(child) ?? (opaque ? besideComparison(node.suffix, child) : undefined),
      });
    }
    case "Assignment":
      return (child) => {
        if (child === node.index) return subscript(node.name);
        if (child.type === "ArrayValue") return { ...freshWord(context, "words"), array: node.name };
        return { ...word, evaluation: flow.numeric.has(node.name) ? "number" : context.evaluation };
      };
    case "ArrayValue":
      return (child) => ({
        ...context,
        array: child.type === "Word" && /^\[.*\]\+?=/s.test(child.text) ? context.array : undefined,
      });
    case "Case":
      return (child) => (child === node.word ? word : context);
    case "CaseItem":
      return (child) => (child.type === "Word" ? word : context);
    case "HereString":
      return () => word;
    case "HereDocBody":
      return () => (context.inExpression ? context : freshWord(context, "none"));
    case "DoubleQuoted":
    case "LocaleString":
      return () => ({ ...context, quoting: "none", inQuotes: true, inAddedQuotes: false });
    case "TestUnary":
      return () => ({ ...word, evaluation: node.operator === "-v" ? "name" : undefined });
    case "TestBinary":
      if (INTEGER_COMPARISON.test(node.operator)) return () => ({ ...word, evaluation: "number" });
      // An item on the right of =~ is meant as a regular expression, which quotes would turn into text.
      return (child) => (node.operator === "=~" && child === node.right ? freshWord(context, "none") : word);
    case "ParameterExpansion":
      // The tree has zsh's flags masked, so they are read from the source.
      return (child) =>
        child !== node.index
          ? inOperand(node, context)
          : dialect === "zsh" && isSearch(source.slice(child.pos, child.end))
            ? freshWord(context, "none")
            : subscript(node.parameter);
    case "Remove":
    case "Replace":
    case "CaseModification":
      return (child) => ({
        ...word,
        inAddedQuotes: context.inAddedQuotes,
        evaluation: node.type === "Replace" && child === node.replacement ? context.evaluation : undefined,
      });
    case "Slice":
      // After a colon, zsh takes a letter for a modifier.
      return () => (dialect === "zsh" && /^[A-Za-z]/.test(node.offset.text) ? freshWord(context, "none") : number);
    default:
      return () => context;
  }
}

/** In code whose structure is unknown, any word beside `-gt` may be an operand of `[[ ]]`. */
function besideComparison(words: readonly SyntaxNode[], word: SyntaxNode): "number" | undefined {
  const at = words.indexOf(word);
  return [words[at - 1], words[at + 1]].some((next) => next?.type === "Word" && INTEGER_COMPARISON.test(next.text))
    ? "number"
    : undefined;
}

/** The operand of `${2:+…}` or `${2:-…}` is expanded only for some values. */
function inOperand({ parameter, operation, prefix, index }: ParameterExpansionPart, context: Context): Context {
  if (operation?.type !== "Default" || prefix || index || parameter === "") return context;
  const isSet = `\${${parameter}${operation.operator.startsWith(":") ? ":" : ""}+x}`;
  const condition = `[ ${operation.operator.endsWith("+") ? "-n" : "-z"} "${isSet}" ]`;
  return { ...context, conditions: [...(context.conditions ?? []), condition] };
}
