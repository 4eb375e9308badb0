import { type Command, forEachChild, type Redirect, type SyntaxNode, type TestExpression, type Word } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { analyse } from "../analysis/analyse.js";
import { applyEdits, type Edit, replacing, type Span } from "../edits.js";
import { isNamedParameter, type Lambda } from "../lambda.js";
import { arithmeticInside } from "../normalize.js";
import { findPathParts, type PathPart } from "../paths/parts.js";
import type { Scope } from "../scope.js";
import { expandedName, isPositional, mayExpandTwice, parseHereDocument, withGaps } from "../syntax.js";
import { functionFinder, zshSuffix } from "../zsh-syntax.js";
import { AnchorWriter } from "./anchors.js";
import { type Branch, branchesOf, hasSideEffects } from "./branches.js";
import { childContexts } from "./child-context.js";
import { type Anchor, type Context, freshWord, isAnchor, mayBeSkipped } from "./context.js";
import { type DataFlow, traceDataFlow } from "./data-flow.js";
import { fromFirstSubstitution } from "./first-substitution.js";
import { digitsAfter, Guards } from "./guards.js";
import { type Key, KeyWriter } from "./keys.js";
import { computeModified } from "./modifiers.js";
import { ReplacementWriter } from "./replacements.js";
import { withSubscript } from "./subscripts.js";
import { type Expansion, expandModified, keepWhole, mayBeBash, requoteOperand, spliceLists } from "./whole-words.js";

/** One text and the edits gathered for it. An expression is parsed again on its own, so there can be several. */
interface Draft {
  readonly source: ByteString;
  readonly edits: Edit[];
  readonly keys?: readonly Key[];
}

/** Rewrites a lambda's syntax so that any shell keeps its parameters whole and out of its arithmetic. */
export class Rewriter {
  /** Commands that run before anything else in the lambda. */
  readonly start: Anchor = { before: new Set() };
  readonly guards: Guards;
  readonly keys: KeyWriter;
  private readonly flow: DataFlow;
  private readonly anchors: AnchorWriter;
  private readonly replacements = new ReplacementWriter();
  private readonly pathParts: readonly PathPart[];
  private readonly opaque: boolean;
  private readonly isInFunction?: (node: Span) => boolean;

  constructor(
    private readonly lambda: Lambda,
    private readonly scope: Scope,
    failureStatus: number,
    /** Where an `exit` is to become a `return`. */
    private readonly exits: ReadonlySet<number>,
  ) {
    this.flow = traceDataFlow(lambda, analyse(lambda, scope), scope);
    this.anchors = new AnchorWriter(lambda, scope, failureStatus);
    this.guards = new Guards(this.flow, failureStatus, () => this.anchors.freeDescriptor());
    this.keys = new KeyWriter(this.flow, this.guards, scope.dialect);
    this.pathParts = findPathParts(lambda, scope);
    this.opaque = lambda.kind === "code" && lambda.exactness === "words";
    if (this.opaque) this.isInFunction = functionFinder(lambda.source);
  }

  rewrite(node: SyntaxNode, span: Span, quoting: Context["quoting"]): ByteString {
    const draft: Draft = { source: this.lambda.source, edits: [] };
    // There all checks stand at the start, which is before any branch is taken or any array declared.
    const isUnplaceable = this.opaque && /\b(?:if|case|while|until)\b|&&|\|\||\s-\w*A\b/.test(draft.source);
    const inAddedQuotes = this.lambda.kind === "template";
    this.visit(node, { quoting, anchor: this.start, isUnplaceable, inAddedQuotes }, draft);
    return applyEdits(draft.source, span, draft.edits);
  }

  private visit(node: SyntaxNode, context: Context, draft: Draft): void {
    if (draft.source === this.lambda.source && node.type.endsWith("Expansion"))
      for (const part of this.pathParts) if (part.guardedAt === node.pos) this.guards.requireFilled(part, context);
    if (draft.source === this.lambda.source && this.isInFunction?.(node))
      this.visitInside(node, { ...context, inFunction: true }, draft);
    else if (this.opaque) this.visitInside(node, context, draft);
    else if (node.type === "TestCommand" && splitsForGuards(node.expression, draft.source))
      draft.edits.push(replacing(node, this.rewriteTest(node.expression, context, draft)));
    else if (node.type === "Command" && evaluatesOwnAssignment(node)) this.visitOneByOne(node, context, draft);
    else if (isAnchor(node)) this.visitAnchor(node, context, draft);
    else this.visitInside(node, context, draft);
  }

  private visitAnchor(node: SyntaxNode, context: Context, draft: Draft): void {
    const anchor: Anchor = {
      before: new Set(),
      canListen: this.anchors.canListenAfter(node),
      fromSubstitution: fromFirstSubstitution(node, draft.source),
    };
    const earlier = draft.edits.length;
    const isConditional = context.isConditional || context.conditions !== undefined;
    this.visitInside(node, { ...context, anchor, isConditional, conditions: undefined }, draft);
    if ([...anchor.before].some((command) => command.includes("_words="))) {
      const text = spliceLists(applyEdits(draft.source, node, draft.edits.splice(earlier)));
      draft.edits.push({ pos: node.pos, end: node.end, text });
    }
    // A pipeline starts where its first command does, and its guards must stand outside that command's.
    const [opening, ...closing] = this.anchors.editsFor(node, anchor, draft.source);
    if (opening) draft.edits.splice(earlier, 0, opening);
    draft.edits.push(...closing);
  }

  /** In `a=$1 b=$((a))`, the check for `b` can only stand between the two. */
  private visitOneByOne({ pos, end, prefix }: Command, context: Context, { source, edits }: Draft): void {
    const fresh = freshWord(context, "words");
    const commands = prefix.map((each) => edited(source, each, (draft) => this.visitAnchor(each, fresh, draft)));
    edits.push({ pos, end, text: `{ ${commands.join("; ")}; }` });
  }

  private visitInside(node: SyntaxNode, context: Context, draft: Draft): void {
    if (node.type === "SimpleExpansion" || node.type === "ParameterExpansion") {
      this.visitExpansion(node, context, draft);
    } else if (node.type === "ArithmeticExpansion" || node.type === "ArithmeticCommand") {
      this.visitExpression(arithmeticInside(draft.source, node), context, draft, branchesOf(node.expression));
    } else if (node.type === "ArithmeticFor") {
      const counters = new Set<string>();
      for (const part of [node.initialize, node.test, node.update])
        if (part) this.visitExpression(part, { ...context, counters, inLoopHead: true }, draft, branchesOf(part));
      this.visit(node.body, { ...context, isConditional: context.outerAnchor !== undefined }, draft);
    } else if (node.type === "Literal" || (node.type === "Word" && !node.parts)) {
      this.visitBareNames(node, () => context, draft);
    } else if (context.evaluation === "number" && node.type === "SingleQuoted") {
      this.visitExpression({ pos: node.pos + 1, end: node.end - 1 }, { ...context, isUnexpanded: true }, draft);
    } else if (node.type === "Word" && context.evaluation && !context.inExpression && !this.opaque) {
      this.visitEvaluatedWord(node, context, draft);
    } else if (node.type === "CommandExpansion" && this.flow.carriesItem(node)) {
      this.visitSubstitution(node, context, draft);
    } else if (node.type === "Redirect" && mayExpandTwice(node, this.scope.dialect)) {
      this.visitDuplication(node, context, draft);
    } else {
      if (node.type === "Command" && draft.source === this.lambda.source && this.exits.has(node.pos))
        draft.edits.push({ pos: node.pos, end: node.pos + "exit".length, text: "return" });
      this.visitChildren(node, context, draft);
    }
  }

  /** The file of `>& WORD` gets its name as it is. A word that may be a descriptor's number can only be told when it runs. */
  private visitDuplication(node: Redirect, context: Context, draft: Draft): void {
    const word = this.rewriteInside(node, context, draft).replace(/^1?>&\s*/, "");
    const isFile = node.target?.parts?.some((part) => part.type === "Literal" && /[^\d-]/.test(part.value));
    const once = this.flow.carriesItem(node) ? `"$(__fnsh_redirection_target ${word})"` : word;
    draft.edits.push(replacing(node, isFile ? `>${word} 2>&1` : `>&${once}`));
  }

  private visitEvaluatedWord(word: Word, context: Context, draft: Draft): void {
    const { source } = draft;
    const keys = this.keys.find(source, word, word.parts ?? [], context);
    const inner: Draft = keys.length === 0 ? draft : { source, edits: [], keys };
    this.visitChildren(word, context, inner);
    if (keys.length > 0) draft.edits.push(replacing(word, this.keys.apply(source, word, inner.edits, keys, context)));
  }

  /** How an expansion stands, given the brackets round it. */
  private placeOf(node: SyntaxNode, context: Context, draft: Draft): Context {
    const key = keyOf(node, draft);
    if (!key) return withSubscript(draft.source, node.pos, context, this.scope.dialect);
    return { ...freshWord(context, "none"), evaluation: "number", array: key.array };
  }

  /**
   * One that can run before its command is checked there, and fails the item as a parameter does. Any other is checked
   * on its way into the expression, where only a syntax error can stop the shell.
   */
  private visitSubstitution(node: SyntaxNode, context: Context, draft: Draft): void {
    const place = this.placeOf(node, context, draft);
    const canRunFirst = context.anchor.fromSubstitution?.startsWith(draft.source.slice(node.pos, node.end));
    context.anchor.fromSubstitution = undefined;
    if (place.evaluation !== "number") {
      this.visitChildren(node, context, draft);
      return;
    }
    const output = `"${this.rewriteInside(node, context, draft)}"`;
    if (keyOf(node, draft)) {
      const value = this.guards.check({ word: output, name: "", isParameter: false }, place);
      if (value !== undefined) draft.edits.push(replacing(node, value));
      return;
    }
    this.guards.checks.push({ word: output, name: "", isParameter: false });
    // A subscript that the parser took for text is expanded again by whatever reads that text.
    const isExpandedTwice = place.inExpression || place !== context;
    const check =
      place.array === undefined
        ? `__fnsh_inert_output ${output}`
        : `__fnsh_subscript_output ${place.array} ${output}${isExpandedTwice ? " twice" : ""}`;
    const runsFirst = canRunFirst && place.array === undefined && !place.conditions && !place.isUnexpanded;
    if (runsFirst) this.guards.require((orFail) => `__fnsh_output=$(${check})${orFail}`, false, place);
    draft.edits.push(replacing(node, runsFirst ? "${__fnsh_output}" : `$(${check})`));
  }

  private visitChildren(node: SyntaxNode, context: Context, draft: Draft): void {
    const { flow, opaque, scope } = this;
    const contextOf = childContexts(node, context, { source: draft.source, dialect: scope.dialect, flow, opaque });
    forEachChild(node, (child) => {
      const inner = contextOf(child);
      const isConditional = inner.outerAnchor !== undefined && (inner.isConditional || mayBeSkipped(child, node));
      if (node.type === "Replace" && child === node.replacement && mayBeBash(this.scope.dialect))
        this.visitReplacement(node.replacement, { ...inner, isConditional }, draft);
      else this.visit(child, { ...inner, isConditional }, draft);
    });
  }

  private visitReplacement(word: Word, context: Context, { source, edits }: Draft): void {
    const rewrite = (part: SyntaxNode, where: Context): ByteString =>
      edited(source, part, (draft) => this.visit(part, where, draft));
    edits.push(replacing(word, this.replacements.write(word, context, rewrite)));
  }

  private rewriteInside(node: SyntaxNode, context: Context, { source }: Draft, edits: Edit[] = []): ByteString {
    this.visitChildren(node, context, { source, edits });
    return applyEdits(source, node, edits);
  }

  private visitExpansion(node: Expansion, given: Context, draft: Draft): void {
    const name = expandedName(node) ?? "";
    const context = this.placeOf(node, given, draft);
    const prefix = node.type === "ParameterExpansion" ? node.prefix : undefined;
    const isParameter = this.isParameter(name, context);
    const isGuarded =
      context.evaluation !== undefined && prefix !== "#" && (isParameter || this.flow.tainted.has(name));
    const asName: Context = { ...freshWord(context, "none"), evaluation: "name" };
    if (prefix === "!" && isParameter) this.guards.check({ word: `"\${${name}}"`, name, isParameter }, asName);
    if (!isParameter && !isGuarded) {
      this.visitChildren(node, context, draft);
      return;
    }
    const modified = this.lambda.modified.get(name);
    const following = draft.source.slice(node.end, node.end + 200);
    const suffix =
      this.scope.dialect === "zsh" && !isParameter && node.type === "SimpleExpansion" ? zshSuffix(following) : "";
    const span = { pos: node.pos, end: node.end + suffix.length };
    const expand = (where: Context): ByteString => {
      if (suffix) return keepWhole(`\${${name}${suffix}}`, where);
      if (modified) return expandModified(name, modified, where, this.scope.dialect);
      if (node.type === "SimpleExpansion")
        return keepWhole(/^[\d:[]/.test(following) ? `\${${name}}` : node.text, where);
      const addsQuotes = where.quoting !== "none" && context.quoting !== "none";
      const requoted = addsQuotes ? requoteOperand(node, this.scope.dialect) : [];
      const inAddedQuotes = addsQuotes || context.inAddedQuotes;
      const inside: Context = { ...freshWord(where, "none"), inQuotes: true, inAddedQuotes };
      return keepWhole(this.rewriteInside(node, inside, draft, requoted), where);
    };
    if (modified) this.computeBefore(name, context);
    const before = draft.source.slice(Math.max(0, span.pos - 100), span.pos);
    const digits = context.evaluation === "number" ? digitsAfter(before) : undefined;
    const use = { name: modified?.parameter ?? name, isParameter, digits };
    const value = isGuarded
      ? this.guards.check({ word: expand(freshWord(context, "word")), ...use }, context)
      : undefined;
    const isGlued = /[\w#}]/.test(draft.source[span.pos - 1] ?? "") || /[\w$.#]/.test(draft.source[span.end] ?? "");
    if (value !== undefined && (!isGlued || digits !== undefined)) draft.edits.push({ ...span, text: value });
    else if (isParameter) draft.edits.push({ ...span, text: expand(context) });
  }

  private visitExpression(span: Span, outer: Context, draft: Draft, branches: Branch[] = [], array?: string): void {
    const document = parseHereDocument(draft.source.slice(span.pos, span.end));
    const { source, start, end, parts } = document;
    const { counters = new Set() } = outer;
    const context: Context = {
      ...freshWord(outer, "none"),
      evaluation: "number",
      inExpression: array === undefined,
      counters,
      array,
      inLoopHead: outer.inLoopHead,
    };
    const whole = { pos: start, end };
    const keys = this.opaque || outer.isUnexpanded ? [] : this.keys.find(source, whole, parts, context);
    const inner: Draft = { source, edits: [], keys };
    const textOf = (piece: Span): ByteString => this.keys.apply(source, piece, inner.edits, keys, context);
    const shift = start - span.pos;
    const contextAt = (at: number): Context => {
      const conditions = branches.flatMap(({ pos, end, test, isTakenAtZero }) => {
        const isPure = !hasSideEffects(source.slice(start, test.end + shift));
        if (at < pos + shift || at >= end + shift || !isPure) return [];
        const tested = { pos: test.pos + shift, end: test.end + shift };
        return `[ "$((${textOf(tested)}))" ${isTakenAtZero ? "=" : "!="} 0 ]`;
      });
      if (conditions.length === 0) return context;
      return { ...context, conditions: [...(outer.conditions ?? []), ...conditions] };
    };
    for (const [gap, part] of withGaps(document)) {
      this.visitBareNames(gap, contextAt, inner);
      if (part) this.visit(part, contextAt(part.pos), inner);
    }
    draft.edits.push(replacing(span, textOf(whole)));
  }

  /** Arithmetic reads a variable with no `$` too. */
  private visitBareNames(span: Span, contextAt: (at: number) => Context, draft: Draft): void {
    for (const match of draft.source.slice(span.pos, span.end).matchAll(/(?<![\w#])([A-Za-z_]\w*)(\s*=(?!=))?/g)) {
      const [, name, assigns] = match;
      const isParameter = isNamedParameter(name, this.lambda);
      if (!isParameter && !this.flow.tainted.has(name)) continue;
      const place = { pos: span.pos + match.index, end: span.pos + match.index + name.length };
      const context = withSubscript(draft.source, place.pos, contextAt(place.pos), this.scope.dialect);
      // From its assignment on it holds a number, unless that reads it.
      const readsItself = new RegExp(`^[^,;]*\\b${name}\\b`).test(draft.source.slice(place.end, place.end + 1000));
      if (assigns && !readsItself) context.counters?.add(name);
      if (assigns || context.counters?.has(name) || context.evaluation !== "number") continue;
      const word = `"\${${name}${this.memberAfter(name, place.end, context, draft)}-}"`;
      const value = this.guards.check({ word, name, isParameter }, context);
      if (value === undefined || context.array !== undefined) continue;
      if (this.flow.assigned.has(name) && !context.conditions)
        context.anchor.before.add(`${name}=${value.replace(/^\((.*)\)$/, "$1")}`);
      else if (!this.flow.assigned.has(name)) draft.edits.push({ ...place, text: value });
    }
  }

  /** The subscript that follows a name, if any, in a form that gives the same member beforehand. */
  private memberAfter(array: string, at: number, context: Context, { source }: Draft): ByteString {
    if (source[at] !== "[") return "";
    const subscript = /^\[((?:[^[\]]|\[[^[\]]*\])+)\]/
      .exec(source.slice(at, at + 1000))?.[1]
      .replace(/(?<=^\w+)(?:\+\+|--)$/, "");
    if (subscript === undefined || hasSideEffects(subscript)) return "[*]";
    const whole = { pos: 0, end: subscript.length };
    return `[${edited(subscript, whole, (draft) => this.visitExpression(whole, context, draft, [], array))}]`;
  }

  private rewriteTest(test: TestExpression, context: Context, draft: Draft): ByteString {
    if (test.type === "TestGroup") return this.rewriteTest(test.expression, context, draft);
    if (test.type === "TestLogical") {
      const later = { ...context, isConditional: true };
      const operands = test.operands.map((operand, at) => this.rewriteTest(operand, at === 0 ? context : later, draft));
      return `{ ${operands.join(` ${test.operator} `)}; }`;
    }
    const anchor: Anchor = { before: new Set() };
    const command = `[[ ${this.rewriteInside(test, { ...context, anchor, conditions: undefined }, draft)} ]]`;
    const [opening, closing] = this.anchors.editsFor(test, anchor, draft.source);
    return `${opening?.text ?? ""}${command}${closing?.text ?? ""}`;
  }

  private computeBefore(name: string, context: Context): void {
    const modified = this.lambda.modified.get(name);
    if (!modified) return;
    const inputs = modified.modifiers.flatMap((modifier) => (modifier.kind === "substitute" ? modifier.to : []));
    const varies =
      modified.isVariable ||
      [{ name: modified.parameter }, ...inputs].some(
        (input) => typeof input !== "string" && this.guards.varies(input.name),
      );
    const compute = (orFail?: string): ByteString => computeModified(name, modified, this.scope.dialect, orFail);
    if (modified.modifiers.some(({ kind }) => kind === "escape")) this.guards.require(compute, !varies, context);
    else (varies ? context.anchor : this.start).before.add(compute());
  }

  private isParameter(name: string, context: Context): boolean {
    return (
      this.lambda.modified.has(name) ||
      isNamedParameter(name, this.lambda) ||
      (isPositional(name) && !context.inFunction)
    );
  }
}

/** The text of a span, with the edits that `write` adds to a draft of its own. */
function edited(source: ByteString, span: Span, write: (draft: Draft) => void): ByteString {
  const draft: Draft = { source, edits: [] };
  write(draft);
  return applyEdits(source, span, draft.edits);
}

function keyOf(expansion: SyntaxNode, { keys }: Draft): Key | undefined {
  return keys?.find(({ expansions }) => expansions.includes(expansion));
}

/** In `[[ a && b ]]`, a guard for `b` must not run when `a` has said no. */
function splitsForGuards(test: TestExpression, source: ByteString): boolean {
  const { operands } = test.type === "TestLogical" ? test : { operands: [] };
  return (
    operands.length > 1 &&
    /\s-(?:eq|ne|lt|le|gt|ge)\s|\$\(\(|\/.*BASH_REMATCH/.test(source.slice(operands[1].pos, test.end))
  );
}

function evaluatesOwnAssignment({ name, prefix }: Command): boolean {
  if (name || prefix.length > 100 || !prefix.every((part) => part.type === "Assignment")) return false;
  const names = (text: ByteString): string[] =>
    (/\(\(|\[|\$\{\w+[:/]/.test(text) && text.match(/\w+/g)?.slice(1)) || [];
  return prefix.some((later, at) => prefix.slice(0, at).some((earlier) => names(later.text).includes(earlier.name)));
}
