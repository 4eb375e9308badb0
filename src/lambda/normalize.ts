import { forEachChild, type SimpleExpansionPart, type SyntaxNode } from "unbash";
import type { ByteString } from "../base/bytes.js";
import { applyEdits, type Edit, type Span } from "./edits.js";
import type { Form } from "./form.js";
import { isNamedParameter, type ModifiedParameter, type Modifier } from "./lambda.js";
import { type ChainContext, readBraced, readModifiers } from "./modifier-syntax.js";
import { isPositional, parseHereDocument } from "./syntax.js";
import { functionFinder, zshSuffix } from "./zsh-syntax.js";

export interface Normalizing {
  readonly names: readonly string[];
  readonly hasKey?: boolean;
  /** Receives each modified parameter under the name of the variable that stands for it. */
  readonly modified: Map<string, ModifiedParameter>;
  readonly form: Form;
  readonly isZsh: boolean;
  /** `$10` is the tenth parameter, and not the first and a 0. */
  readonly readsAllDigits: boolean;
  /** The tree has no commands before which a modifier could be computed, so those are left to zsh. */
  readonly isWordsOnly?: boolean;
  readonly inFunction?: boolean;
}

interface Surroundings {
  /** A chain of modifiers cannot run past the word or the quotes that hold its parameter. */
  readonly limit: number;
  readonly context: ChainContext;
  readonly inFunction?: boolean;
}

/**
 * The edits that turn a lambda into plain shell: modified parameters become variables, `$10` and zsh's `$1:A` get
 * braces, and backquotes whose insides are escaped become `$( )`, which shows those insides to the next round.
 */
export function normalizingEdits(source: ByteString, root: SyntaxNode, limit: number, state: Normalizing): Edit[] {
  const edits: Edit[] = [];
  const isInFunction = state.isWordsOnly ? functionFinder(source) : undefined;

  const replace = (span: Span, parameter: string, modifiers: readonly Modifier[], isVariable = false): void => {
    const name = `__fnsh_m${state.modified.size + 1}`;
    state.modified.set(name, { parameter, isVariable, modifiers, text: source.slice(span.pos, span.end) });
    edits.push({ pos: span.pos, end: span.end, text: `\${${name}}` });
  };

  const visitUnbraced = ({ pos, text }: SimpleExpansionPart, { limit, context }: Surroundings): void => {
    const [name] = (state.readsAllDigits && /^\d+/.exec(source.slice(pos + 1, limit))) || [text.slice(1)];
    const chain = readModifiers(source.slice(pos + 1 + name.length, limit), context, state.readsAllDigits);
    const chainEnd = pos + 1 + name.length + chain.length;
    const suffix = state.isZsh && state.form !== "arithmetic" ? zshSuffix(source.slice(chainEnd, limit)) : "";
    const isModified = chain.modifiers.length > 0;
    // zsh itself leaves the bracket in `$1:r[2]` and `$1[2]` as text. Only code takes the second for a subscript.
    const isText = suffix[0] === "[" && (isModified || (state.form === "template" && /^\d/.test(name)));
    const end = chainEnd + (isText ? 0 : suffix.length);
    if (isModified && end === chainEnd && !state.isWordsOnly) replace({ pos, end }, name, chain.modifiers);
    else if (end > pos + text.length) edits.push({ pos, end, text: `\${${source.slice(pos + 1, end)}}` });
  };

  const visit = (node: SyntaxNode, around: Surroundings): void => {
    const inFunction = around.inFunction || isInFunction?.(node);
    const isParameter = (name: string): boolean => isNamedParameter(name, state) || (isPositional(name) && !inFunction);
    if (node.pos < (edits.at(-1)?.end ?? 0)) return;
    if (node.type === "SimpleExpansion" && isParameter(node.text.slice(1))) {
      visitUnbraced(node, around);
      return;
    }
    const isBraced = node.type === "ParameterExpansion" && !node.prefix && /^(?:\w+|[@*])$/.test(node.parameter);
    if (isBraced && !state.isWordsOnly) {
      const modifiers = readBraced(source.slice(node.parameterEnd, node.end - 1), state.readsAllDigits);
      if (modifiers && (isParameter(node.parameter) || modifiers.at(-1)?.kind === "escape")) {
        replace(node, node.parameter, modifiers, !isParameter(node.parameter));
        return;
      }
    }
    if (node.type === "CommandExpansion" && node.script?.source !== undefined) {
      edits.push({ pos: node.pos, end: node.end, text: `$( ${node.script.source}\n)` });
    } else if (node.type.startsWith("Arithmetic") && node.type !== "ArithmeticFor") {
      // The three parts of a for loop's head have no brackets of their own.
      const hasBrackets = node.type === "ArithmeticExpansion" || node.type === "ArithmeticCommand";
      const inside = hasBrackets ? arithmeticInside(source, node) : { pos: node.pos, end: node.end };
      const text = normalizeText(source.slice(inside.pos, inside.end), { ...state, inFunction });
      if (text !== source.slice(inside.pos, inside.end)) edits.push({ ...inside, text });
    } else {
      const inner = surroundingsInside(node, around, limit);
      forEachChild(node, (child) => visit(child, inner));
    }
  };

  visit(root, { limit, context: "word", inFunction: state.inFunction });
  return edits;
}

/** One round of normalizing for text in which only expansions are syntax. */
export function normalizeText(text: ByteString, state: Normalizing): ByteString {
  if (!/[:@`[]|\$\d\d/.test(text)) return text;
  const { source, start, end, tree } = parseHereDocument(text);
  return applyEdits(source, { pos: start, end }, normalizingEdits(source, tree, end, state));
}

/** The expression inside `$(( ))`, `(( ))` or `$[ ]`. */
export function arithmeticInside(source: ByteString, node: Span): Span {
  if (source.startsWith("$[", node.pos)) return { pos: node.pos + 2, end: node.end - 1 };
  return { pos: node.pos + (source[node.pos] === "$" ? 3 : 2), end: node.end - 2 };
}

function surroundingsInside(node: SyntaxNode, around: Surroundings, limit: number): Surroundings {
  switch (node.type) {
    case "Word":
      return { ...around, limit: node.end, context: "word" };
    case "DoubleQuoted":
    case "LocaleString":
      return { ...around, limit: node.end - 1, context: "text" };
    case "HereDocBody":
      return { ...around, limit: Math.min(node.end - 1, limit), context: "text" };
    case "Function":
      return { ...around, inFunction: true };
    default:
      return around;
  }
}
