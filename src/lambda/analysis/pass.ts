import { type Command, type CommandArgument, type CompoundList, parse, type SyntaxNode } from "unbash";
import type { Span } from "../edits.js";
import { arithmeticInside } from "../normalize.js";
import { mayBeSkipped, startsSubshell } from "../shell/context.js";
import { commandWords, forEachBelow } from "../syntax.js";
import { parseMasked } from "../zsh-syntax.js";
import { readCommand } from "./commands.js";
import { type Place, parametersOf, type Source } from "./facts.js";
import type { Findings } from "./findings.js";
import { quoted, readExpression, readNode, UNREADABLE } from "./nodes.js";
import { noteFlag, noteReadsInArithmetic } from "./reads.js";

const LOOPS = new Set<SyntaxNode["type"]>(["For", "ArithmeticFor", "While", "Select"]);
const STRAIGHT = new Set<SyntaxNode["type"]>(["Script", "Statement", "BraceGroup", "CompoundList"]);
/** As `Guards` writes it. */
const NUMBER_GUARD = /^__fnsh_inert "\$\{?(\w+)-?\}?" \|\| (?:\{ command cat [^;]*; )?return /;

/** The one pass over a lambda's tree, and over the functions and aliases that it reaches. */
export class TreePass {
  private readonly entered = new Set<string>();

  constructor(
    readonly findings: Findings,
    /** `"$@"` in the lambda is one word. */
    readonly hasOneParameter = false,
    /** The text is fnsh's rewriting of the lambda, and calls its helpers. */
    private readonly isRewritten = false,
  ) {}

  read(place: Place): void {
    const tree = this.findings.scope.dialect === "zsh" ? parseMasked(place.source, true).tree : parse(place.source);
    const definition = tree.commands[0]?.command;
    if (tree.errors?.length) this.findings.unknown(UNREADABLE, place);
    else this.visit(!place.isOwn && !place.aliases && definition?.type === "Function" ? definition.body : tree, place);
  }

  enterAlias(name: string, words: readonly CommandArgument[], place: Place): void {
    const alias = this.findings.scope.aliases.get(name);
    if (alias === undefined || place.aliases?.includes(name)) return;
    const source = `${alias} ${words.map((word) => place.source.slice(word.pos, word.end)).join(" ")}`;
    const aliases = [...(place.aliases ?? []), name];
    if (this.isNew(`${place.inSubshell} ${place.within} ${name} ${source}`))
      this.read({ ...place, source, aliases, isOwn: false, isUnconditional: false, checked: undefined });
  }

  enterFunction(name: string, sources: readonly Source[], caller: Place): void {
    if (this.isRewritten && name.startsWith("__fnsh_")) return;
    this.findings.assign(parametersOf(name), sources, caller);
    const source = this.findings.scope.functions.get(name);
    if (source !== undefined && this.isNew(`${caller.inSubshell} ${name}`))
      this.read({ ...insideFunction(name, caller), source, isOwn: false, aliases: undefined });
  }

  visit(node: SyntaxNode, place: Place): void {
    if (node.type === "Function") {
      this.findings.changeShell("it defines a function", place);
      this.findings.facts.definedFunctions.add(node.name.value);
      this.findings.hasBranched = true;
      this.visit(node.body, insideFunction(node.name.value, place));
    } else if (node.type === "CompoundList") {
      this.visitList(node, place);
    } else if (node.type === "Command") {
      this.visitCommand(node, place);
    } else if (node.type === "ArithmeticExpansion" || node.type === "ArithmeticCommand") {
      noteFlag(place.source.slice(node.pos, node.end), this.findings.facts);
      this.visitExpression(arithmeticInside(place.source, node), quoted(node, place, "arithmetic"), place);
    } else if (node.type === "ArithmeticFor") {
      const head = { pos: node.pos + "for".length, end: place.source.lastIndexOf("))", node.body.pos - 1) + 2 };
      this.visitExpression(head, "the head of a for loop", place);
      this.findings.hasBranched = true;
      this.visit(node.body, placeInside(node, node.body, place));
    } else {
      readNode(node, place, this.findings);
      forEachBelow(node, (child) => {
        this.findings.hasBranched ||= node.type !== "Script" && mayBeSkipped(child, node);
        this.visit(child, placeInside(node, child, place));
      });
    }
  }

  /** A guard stands just before the command that it is for. */
  private visitList({ commands }: CompoundList, place: Place): void {
    let guarded: string[] = [];
    for (const statement of commands) {
      const text = place.source.slice(statement.pos, statement.end);
      const isSimple = /^(?:Test|Arithmetic)?Command$/.test(statement.command.type) && !/\$\{[\s|]/.test(text);
      // The guard has seen one member only, and no value that the command itself assigns.
      const checked = guarded.filter((name) => isSimple && !new RegExp(`\\b${name}(?:\\[|[:+]*=(?!=))`).test(text));
      this.visit(statement, { ...place, checked });
      const name = this.isRewritten ? NUMBER_GUARD.exec(text)?.[1] : undefined;
      if (name) guarded.push(name);
      else if (!/^__fnsh_(?:number|filled|[kn]\d+=|status=|restore_status)/.test(text)) guarded = [];
    }
  }

  private visitCommand(command: Command, place: Place): void {
    readCommand(command, place, this);
    const { name = "" } = commandWords(command);
    // `X=1 program` sets X for that program alone, as if in a subshell.
    const lasts = !command.name || this.findings.scope.functions.has(name) || name === ":";
    const inner = { ...place, isUnconditional: false };
    forEachBelow(command, (child) => {
      if (lasts || child.type !== "Assignment" || !command.prefix.includes(child)) return this.visit(child, inner);
      readNode(child, { ...inner, inSubshell: true }, this.findings);
      forEachBelow(child, (part) => this.visit(part, inner));
    });
  }

  private visitExpression(span: Span, construct: string, place: Place): void {
    const { source, parts } = readExpression(span, construct, place, this.findings);
    noteReadsInArithmetic(place.source.slice(span.pos, span.end), place, this.findings.facts);
    for (const part of parts) this.visit(part, { ...place, source, isUnconditional: false });
  }

  private isNew(key: string): boolean {
    return this.entered.size < this.entered.add(key).size;
  }
}

function insideFunction(within: string, caller: Place): Place {
  return { ...caller, within, loops: 0, locals: new Set(), isUnconditional: true, checked: undefined };
}

function placeInside(node: SyntaxNode, child: SyntaxNode, place: Place): Place {
  // zsh and ksh run the last command of a pipeline in the shell itself, as bash does with lastpipe.
  const isLastStage = node.type === "Pipeline" && child === node.commands.at(-1);
  const sharesShell = isLastStage || (node.type === "CommandExpansion" && node.text.startsWith("${"));
  const isApart = startsSubshell(node) && !sharesShell;
  return {
    ...place,
    // The parser takes the escapes out of backquotes, and gives positions in what is left.
    source: (child.type === "Script" && child.source) || place.source,
    inSubshell: place.inSubshell || isApart,
    loops: place.loops + Number(LOOPS.has(node.type)),
    isUnconditional: place.isUnconditional && STRAIGHT.has(node.type) && !isApart,
    checked: node.type === "Script" ? undefined : place.checked,
  };
}
