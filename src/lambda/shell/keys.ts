import type { SyntaxNode } from "unbash";
import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import { applyEdits, type Edit, type Span } from "../edits.js";
import type { Dialect } from "../scope.js";
import { findNodes } from "../syntax.js";
import type { Context } from "./context.js";
import type { DataFlow } from "./data-flow.js";
import type { Guards } from "./guards.js";

/** The brackets of `array[$1]`, in text that the shell expands first and evaluates afterwards. */
export interface Key extends Span {
  readonly array: string;
  /** The expansions that stand directly in it. */
  readonly expansions: readonly SyntaxNode[];
  /** Where it stands: in an expression, or in a word within or outside double quotes. */
  readonly place: "expression" | "quoted" | "unquoted";
}

/** Stands for each byte of an expansion. No lambda holds a NUL. */
const EXPANSION = "\0";
const EXPANSION_TYPE = /^(?:Simple|Parameter|Command|Arithmetic)Expansion$/;
const SUBSCRIPT = /(?<![\w\0])([A-Za-z_]\w*)\[([^[\]'\\$`]*)\]/g;

/**
 * Keeps a key from being parsed. `((count[$1]++))` would put the item between the brackets and then read them, so the
 * brackets go in a variable, unexpanded. The shell finds `count[${key}]` when it evaluates, and expands that once.
 * No spelling with a backslash does this both in bash 5.2 and before it.
 */
export class KeyWriter {
  private readonly variables = new Map<ByteString, string>();

  constructor(
    private readonly flow: DataFlow,
    private readonly guards: Guards,
    private readonly dialect: Dialect,
  ) {}

  /** The keys that an item reaches, among these parts of an expression or a word. */
  find(source: ByteString, span: Span, parts: readonly SyntaxNode[], context: Context): Key[] {
    if ((this.dialect !== "bash" && this.dialect !== "zsh") || context.array !== undefined) return [];
    if (!source.slice(span.pos, span.end).includes("[")) return [];
    const expansions = parts.flatMap((part) => findNodes(part, ({ type }) => EXPANSION_TYPE.test(type)));
    const masks = expansions.map(({ pos, end }) => ({ pos, end, text: EXPANSION.repeat(end - pos) }));
    const text = applyEdits(source, span, masks);
    if (!context.inExpression && !this.isEvaluatedWord(text, source.slice(0, span.pos), context)) return [];
    let [depth, quotes, at, next] = [0, 0, 0, 0];
    return [...text.matchAll(SUBSCRIPT)].flatMap(({ 0: found, 1: array, 2: inside, index }): Key[] => {
      for (; at < index; at++) {
        depth += Number(text[at] === "[") - Number(text[at] === "]");
        quotes += Number(text[at] === '"');
      }
      const [pos, end] = [span.pos + index + array.length, span.pos + index + found.length];
      const within: SyntaxNode[] = [];
      for (; expansions[next]?.pos < end; next++) if (expansions[next].pos > pos) within.push(expansions[next]);
      // bash 5.2 escapes what an expansion gives inside another subscript.
      if (depth !== 0 || inside.split('"').length % 2 === 0) return [];
      if (!within.some(this.flow.carriesItem) || !within.every((node) => this.canWait(node, context))) return [];
      const place = context.inExpression ? "expression" : quotes % 2 === 1 ? "quoted" : "unquoted";
      return [{ pos, end, array, expansions: within, place }];
    });
  }

  /** The text of `span` with the edits made, and with each key's brackets in a variable. */
  apply(source: ByteString, span: Span, edits: readonly Edit[], keys: readonly Key[], context: Context): ByteString {
    const inSpan = (outer: Span): Edit[] => edits.filter(({ pos, end }) => pos >= outer.pos && end <= outer.end);
    const deferred = keys
      .filter(({ pos, end }) => pos >= span.pos && end <= span.end)
      .map((key) => {
        const own = key.place === "expression" ? [] : ownQuotes(source, key);
        return { ...key, text: this.defer(applyEdits(source, key, [...inSpan(key), ...own]), key, context) };
      });
    return applyEdits(source, span, [...deferred, ...inSpan(span)]);
  }

  /**
   * The same code for a proof to read, with the brackets back in place. A key in them was checked just before: the
   * array is associative, or the key is a number. So it is as safe as a checked number.
   */
  spelledOut(code: ByteString): ByteString {
    const subscripts = new Map([...this.variables].map(([subscript, variable]) => [variable, subscript]));
    // zsh's `$array[key]` is expanded once, but in an expression a parser sees only the text.
    let plain = this.dialect === "zsh" ? code.replace(/(\$\w+\[\$\{__fnsh_)k(?=\d+\}\])/g, "$1n") : code;
    for (const [subscript, variable] of this.variables)
      plain = plain.replaceAll(`${variable}=${singleQuote(subscript)}`, ":");
    return plain.replace(/\$\{(__fnsh_s\d+)\}/g, (found, variable) =>
      (subscripts.get(variable) ?? found).replace(/\$\{__fnsh_k/g, "${__fnsh_n"),
    );
  }

  private defer(subscript: ByteString, { array, place }: Key, context: Context): ByteString {
    const variable = this.variables.get(subscript) ?? `__fnsh_s${this.variables.size + 1}`;
    this.variables.set(subscript, variable);
    context.anchor.before.add(`${variable}=${singleQuote(subscript)}`);
    if (place !== "expression" && this.dialect === "bash") {
      // With this option a builtin takes its brackets as they come, so they must hold the key itself.
      const key = `"${subscript.slice(1, -1)}"`;
      const spellOut = (orFail: string): ByteString =>
        `if __fnsh_expands_once; then __fnsh_subscript ${array} ${key} twice${orFail}; ${variable}="[$__fnsh_result]"; fi`;
      this.guards.require(spellOut, false, context);
    }
    return place === "unquoted" ? `"\${${variable}}"` : `\${${variable}}`;
  }

  private isEvaluatedWord(text: ByteString, before: ByteString, { evaluation }: Context): boolean {
    if (/['\\]/.test(text)) return false;
    if (evaluation !== "name") return evaluation === "number";
    // zsh's unset expands nothing.
    return /^"?\w+\[[^[\]]*\]"?$/.test(text) && (this.dialect === "bash" || /-v\s+$/.test(before.slice(-20)));
  }

  /** A shell may expand a subscript twice over, to read and to write, so a command in it must run beforehand. */
  private canWait(node: SyntaxNode, { inLoopHead }: Context): boolean {
    if (node.type === "CommandExpansion") return this.flow.carriesItem(node) && !inLoopHead;
    return node.type === "SimpleExpansion" || (node.type === "ParameterExpansion" && !/[(`]|\+\+|--/.test(node.text));
  }
}

/** Edits that drop a word's quotes, as its expansion would have. */
function ownQuotes(source: ByteString, { pos, end, expansions }: Key): Edit[] {
  return [...source.slice(pos, end).matchAll(/"/g)]
    .map(({ index }) => ({ pos: pos + index, end: pos + index + 1, text: "" }))
    .filter((quote) => !expansions.some((node) => quote.pos >= node.pos && quote.pos < node.end));
}
