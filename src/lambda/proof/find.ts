import { type Assignment, type Command, type CommandArgument, forEachChild, parse, type SyntaxNode } from "unbash";
import { show } from "../../argv/visible.js";
import { type ByteString, toText } from "../../base/bytes.js";
import { assignedBy } from "../assignments.js";
import type { Span } from "../edits.js";
import type { Lambda } from "../lambda.js";
import { arithmeticInside } from "../normalize.js";
import type { Scope } from "../scope.js";
import { INTEGER_COMPARISON } from "../shell/evaluated-words.js";
import { commandWords, literalValue, parseHereDocument } from "../syntax.js";
import { maskZshSyntax } from "../zsh-syntax.js";
import { applyBuiltin, type Call } from "./builtins.js";
import { ANYTHING, Findings, type Hazard, namesInText } from "./findings.js";
import { isOneWord, isUnderstood, joinsPieces, originsOf, type Place, parametersOf } from "./words.js";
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
  if (lambda.kind === "code" && lambda.opaque) reader.giveUp("syntax that only zsh has", { source: lambda.source });
  else reader.read({ source: compiled });
  for (const hook of NOT_FOUND_HOOKS) reader.callFunction(hook, [ANYTHING]);
  return reader.findings.firstHazard();
}

class CodeReader {
  readonly findings: Findings;
  private readonly entered = new Set<string>();
  /** Whether each array that has been met is known to take its subscripts as text. */
  private readonly associative = new Map<string, boolean>();

  constructor(
    private readonly scope: Scope,
    private readonly hasOneParameter: boolean,
  ) {
    this.findings = new Findings(scope);
  }

  read(place: Place): void {
    const tree = parse(this.scope.dialect === "zsh" ? maskZshSyntax(place.source, true) : place.source);
    if (tree.errors?.length) this.giveUp(UNREADABLE, place);
    else this.visit(tree, place);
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
        this.visit(node.body, { ...place, within: node.name.value });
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
        this.visitCommand(node, place);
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
    if (!this.associative.has(array)) this.associative.set(array, this.findings.attributesOf(array).includes("A"));
    // A declaration elsewhere may hide the array, and unset may end it.
    const isKey =
      this.associative.get(array) &&
      !new RegExp(`\\b(?:unset|local)(?: -[^A\\s]+)* [\\w ]*\\b${array}(?![\\w[])`).test(place.source);
    if (!isKey) this.visitExpression(index, `a subscript of ${array}`, place);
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

  private visitCommand(command: Command, place: Place): void {
    let { name, words } = commandWords(command);
    // zsh runs functions and builtins that way too.
    while (name === "exec" && words.length > 0 && words[0].type === "Word")
      ({ name, words } = commandWords({ ...command, name: words[0], args: words.slice(1) }));
    if (name === undefined || name.startsWith("-")) {
      if (command.name) this.giveUp("a command whose name is computed", place);
      return;
    }
    const alias = this.scope.aliases.get(name);
    const aliasKey = `alias ${name} ${place.within} ${words.map((word) => word.text).join(" ")}`;
    if (alias !== undefined && !place.aliases?.includes(name) && !this.entered.has(aliasKey)) {
      this.entered.add(aliasKey);
      const source = `${alias} ${words.map((word) => place.source.slice(word.pos, word.end)).join(" ")}`;
      this.read({ ...place, source, aliases: [...(place.aliases ?? []), name] });
    }
    if (!name.startsWith("__fnsh_"))
      this.callFunction(
        name,
        words.flatMap((word) => originsOf(word, place)),
      );
    if (name === "eval" && words.some(({ text }) => text.includes("__fnsh_m"))) this.giveUp("a modified list", place);
    if (name !== "exec") applyBuiltin(this.callOf(name, words, place));
  }

  private callOf(name: string, words: readonly CommandArgument[], place: Place): Call {
    const construct = name === "__fnsh_main" ? "a lambda inside it" : `the builtin ${name}`;
    const { findings } = this;
    return {
      name,
      words,
      dialect: this.scope.dialect,
      isOneWord: (word) => isOneWord(word, this.hasOneParameter && place.within === undefined),
      evaluates: (evaluated) => this.evaluateWords(evaluated, construct, place),
      fills: (word) => {
        const text = typeof word === "string" ? word : word.type === "Word" ? literalValue(word) : undefined;
        if (text === undefined || text.includes("[")) this.giveUp(construct, place);
        for (const variable of namesInText(text ?? "")) this.assign(variable, [ANYTHING], place);
      },
      declares: (word, kinds) => this.declare(word, kinds, construct, place, words),
      setsParameters: (values) =>
        findings.assign(
          parametersOf(place.within),
          values.flatMap((word) => originsOf(word, place)),
          "",
        ),
      runsCode: () => {
        findings.assignsUnnamed = true;
      },
      isUnknown: () => this.giveUp(construct, place),
    };
  }

  private declare(
    word: CommandArgument,
    kinds: { numeric: boolean; array: boolean },
    construct: string,
    place: Place,
    words: readonly CommandArgument[],
  ): void {
    const variable =
      word.type === "Assignment" ? word.name : /^["']?([A-Za-z_]\w*)(?:["']?$|\+?=)/.exec(word.text)?.[1];
    if (variable === undefined) {
      this.findings.assignsUnnamed = true;
      this.evaluateWords([word], construct, place, true);
      return;
    }
    if (kinds.numeric) this.findings.numeric.add(variable);
    if (kinds.array) this.findings.array.add(variable);
    this.associative.set(
      variable,
      words.some(({ text }) => /^-\w*A/.test(text)) && this.associative.get(variable) !== false,
    );
    if (word.type === "Assignment" ? word.value.type === "ArrayValue" : !word.text.includes("=")) return;
    const origins = originsOf(word.type === "Word" ? word : word.value, place);
    this.assign(variable, origins, place);
    // For an array, a value such as `($(command))` is parsed again.
    this.findings.evaluate({
      construct: named(construct, place),
      origins,
      onlyIf: { variable, is: "array" },
      takesWords: true,
    });
  }

  private assign(variable: string, origins: readonly string[], place: Place): void {
    this.findings.assign(variable, origins, named(`the numeric variable ${variable}`, place));
  }

  private evaluateWords(words: readonly SyntaxNode[], construct: string, place: Place, takesWords = false): void {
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

function named(construct: string, { within }: Place): string {
  return within === undefined ? construct : `${construct} in the function ${toText(within)}`;
}

/** The node as its author wrote it, or the name of its kind where we have rewritten it. */
function quoted(node: Span, { source }: Place, kind: string): string {
  const text = source.slice(node.pos, node.end);
  return text.includes("__fnsh_") ? kind : show(text);
}
