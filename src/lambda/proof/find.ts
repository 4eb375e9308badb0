import { type Assignment, type Command, forEachChild, parse, type Statement, type SyntaxNode } from "unbash";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { assignedBy } from "../assignments.js";
import type { Span } from "../edits.js";
import type { Lambda } from "../lambda.js";
import { arithmeticInside } from "../normalize.js";
import type { Scope } from "../scope.js";
import { INTEGER_COMPARISON } from "../shell/evaluated-words.js";
import { parseHereDocument } from "../syntax.js";
import { parseMasked } from "../zsh-syntax.js";
import { AssociativeArrays } from "./arrays.js";
import { type Reader, readCommand } from "./commands.js";
import { ANYTHING, Findings, type Hazard, namesInText } from "./findings.js";
import { isUnderstood, joinsPieces, named, originsOf, type Place, parametersOf } from "./words.js";
import { isHarmlessInZsh, subscriptsInZsh } from "./zsh.js";

const UNREADABLE = "syntax that fnsh cannot read";
const NOT_FOUND_HOOKS = ["command_not_found_handle", "command_not_found_handler"];

/**
 * Where a lambda, or a function that it reaches, might evaluate an item's bytes. Nothing, if it can be shown not to.
 * `compiled` is the text that the shell will run, in which a value that has been checked is a variable of its own.
 */
export function findHazard(
  lambda: Lambda,
  compiled: ByteString,
  scope: Scope,
  hasOneParameter: boolean,
): Hazard | undefined {
  // With no arrays there are no subscripts, and their arithmetic runs no command.
  if (scope.dialect === "dash" || scope.dialect === "busybox") return undefined;
  const reader = new CodeReader(scope, hasOneParameter && !/\bset\b|\bargv\b/.test(compiled));
  if (lambda.kind === "code" && lambda.exactness === "words")
    reader.giveUp("syntax that only zsh has", { source: lambda.source });
  else reader.read({ source: compiled });
  for (const hook of NOT_FOUND_HOOKS) reader.callFunction(hook, [ANYTHING]);
  return reader.findings.firstHazard();
}

class CodeReader implements Reader {
  readonly findings: Findings;
  readonly entered = new Set<string>();
  readonly associative: AssociativeArrays;
  private readonly sureToRun = new Set<SyntaxNode>();

  constructor(
    readonly scope: Scope,
    readonly hasOneParameter: boolean,
  ) {
    this.findings = new Findings(scope);
    this.associative = new AssociativeArrays(this.findings);
  }

  read(place: Place): void {
    const tree = this.scope.dialect === "zsh" ? parseMasked(place.source, true).tree : parse(place.source);
    if (tree.errors?.length) this.giveUp(UNREADABLE, place);
    else this.visitBody(tree, place.aliases ? [] : tree.commands, place);
  }

  isSureToRun(command: Command): boolean {
    return this.sureToRun.has(command);
  }

  private visitBody(body: SyntaxNode, statements: readonly Statement[], place: Place): void {
    for (const { command, background } of statements) if (!background) this.sureToRun.add(command);
    this.visit(body, place);
  }

  giveUp(construct: string, place: Place): void {
    this.findings.suppliesBracket ||= /(?<!\$\{?\w*)\w\[[^\]\n]*\$/.test(place.source.slice(0, 10_000));
    this.evaluate([ANYTHING], construct, place);
  }

  callFunction(name: string, origins: readonly string[]): void {
    this.findings.assign(parametersOf(name), origins, "");
    const source = this.scope.functions.get(name);
    if (source === undefined || this.entered.has(name)) return;
    this.entered.add(name);
    this.read({ source, within: name });
  }

  private visit(node: SyntaxNode, place: Place): void {
    if (this.scope.dialect === "zsh") this.visitInZsh(node, place);
    switch (node.type) {
      case "Function":
        this.visitBody(node.body, node.body.type === "BraceGroup" ? node.body.body.commands : [], {
          ...place,
          within: node.name.value,
        });
        return;
      case "ArithmeticExpansion":
      case "ArithmeticCommand":
        this.visitExpression(arithmeticInside(place.source, node), quoted(node, place, "arithmetic"), place);
        return;
      case "ArithmeticFor":
        this.visitExpression({ pos: node.pos + "for".length, end: node.body.pos }, "the head of a for loop", place);
        this.visit(node.body, place);
        return;
      case "ParameterExpansion":
        if (!isUnderstood(node)) {
          if (this.scope.dialect !== "zsh" || !isHarmlessInZsh(node.text))
            this.giveUp(quoted(node, place, UNREADABLE), place);
          return;
        }
        if (node.prefix === "!" && !/[@*]\]?\}$/.test(node.text))
          this.evaluate(originsOf({ ...node, prefix: undefined }, place), quoted(node, place, "an indirection"), place);
        if (node.index) this.visitSubscript(node.parameter, node.index, place);
        if (node.operation?.type === "Slice")
          this.visitExpression(node.operation, quoted(node, place, "a slice"), place);
        if (node.operation?.type === "Default" && node.operation.operator.endsWith("=")) {
          if (node.prefix === "!") this.giveUp(quoted(node, place, "an indirection"), place);
          this.assign(node.parameter, originsOf(node.operation.operand, place), place);
        }
        break;
      case "Assignment":
        this.visitAssignment(node, place);
        break;
      case "For":
      case "Select":
        this.assign(
          node.name.value,
          node.wordlist?.flatMap((word) => originsOf(word, place)) ?? [parametersOf(place.within)],
          place,
        );
        break;
      case "FileDescriptorVariable":
        if (node.name.includes("[")) this.giveUp(UNREADABLE, place);
        break;
      case "TestUnary":
        if (/^-[vtR]$/.test(node.operator)) this.evaluateWords([node.operand], `the test ${node.operator}`, place);
        break;
      case "TestBinary":
        if (INTEGER_COMPARISON.test(node.operator))
          this.evaluateWords([node.left, node.right], `the test ${node.operator}`, place);
        break;
      case "Word":
        if (this.scope.globalAliases?.has(node.text)) this.giveUp("a global alias", place);
        this.findings.suppliesBracket ||= opensSubscript(node.text);
        break;
      case "Command":
        readCommand(node, place, this);
    }
    forEachChild(node, (child) => this.visit(child, place));
  }

  private visitInZsh(node: SyntaxNode, place: Place): void {
    // There, a variable that arithmetic creates is a number from then on.
    for (const { name, from } of assignedBy(node, place.source))
      if (from === "arithmetic") this.findings.numeric.add(name);
    if (node.type !== "Word" && node.type !== "HereDocBody") return;
    const subscripts = subscriptsInZsh(place.source, node);
    if (!subscripts) this.giveUp(quoted(node, place, UNREADABLE), place);
    for (const { array, ...span } of subscripts ?? []) this.visitSubscript(array, span, place);
  }

  private visitAssignment({ name, index, value }: Assignment, place: Place): void {
    if (index) this.visitSubscript(name, index, place);
    if (index || value.type === "ArrayValue") this.findings.array.add(name);
    this.assign(name === "argv" ? parametersOf(place.within) : name, originsOf(value, place), place);
    for (const element of value.type === "ArrayValue" ? value.elements : []) {
      const key = /^\[(.*)\]\+?=/s.exec(element.text)?.[1];
      // bash has expanded such a key twice.
      if (key !== undefined) this.evaluateWords([element], "a subscript", place, true);
      else if (this.scope.dialect === "ksh" && element.text.includes("=")) this.giveUp("a compound variable", place);
    }
  }

  private visitSubscript(array: string, index: Span, place: Place): void {
    if (!this.associative.has(array, place)) this.visitExpression(index, `a subscript of ${array}`, place);
  }

  private visitExpression(span: Span, construct: string, place: Place): void {
    const text = place.source.slice(span.pos, span.end);
    const { source, start, end, parts, tree } = parseHereDocument(text);
    const inner = { ...place, source };
    if (tree.errors?.length || joinsPieces(text)) this.giveUp(construct, place);
    this.findings.suppliesBracket ||= opensSubscript(text);
    let at = start;
    for (const part of [...parts, undefined]) {
      this.evaluate(namesInText(source.slice(at, part?.pos ?? end)), construct, place);
      if (!part) break;
      this.evaluate(originsOf(part, inner), construct, place);
      this.visit(part, inner);
      at = part.end;
    }
    // An expansion that a backslash hides at first is still made in a subscript.
    if (/\\[$`]/.test(text)) this.giveUp(construct, place);
  }

  assign(variable: string, origins: readonly string[], place: Place): void {
    this.findings.assign(variable, origins, named(`the numeric variable ${variable}`, place));
  }

  evaluateWords(words: readonly SyntaxNode[], construct: string, place: Place, takesWords = false): void {
    const origins = words.flatMap((word) => originsOf(word, place));
    this.findings.evaluate({ construct: named(construct, place), origins, takesWords });
  }

  private evaluate(origins: readonly string[], construct: string, place: Place): void {
    this.findings.evaluate({ construct: named(construct, place), origins });
  }
}

/** Whether text has a subscript of its own, with an expansion in it or after it. */
function opensSubscript(text: ByteString): boolean {
  const literal = text.replace(/\$\{?[#!]?\w+\[/g, "$(");
  return /[\w}]["']*\[(?:[^\]]{0,200}\$(?!\{__fnsh_n)|["']*$)/.test(literal);
}

/** The node as its author wrote it, or the name of its kind where we have rewritten it. */
function quoted(node: Span, { source }: Place, kind: string): string {
  const text = source.slice(node.pos, node.end);
  return text.includes("__fnsh_") ? kind : show(text);
}
