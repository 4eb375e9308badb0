import type { Assignment, ParameterExpansionPart, Redirect, SyntaxNode } from "unbash";
import { show } from "../../argv/visible.js";
import type { Span } from "../edits.js";
import { type HereDocument, INTEGER_COMPARISON, isUnderstood, mayExpandTwice, parseHereDocument } from "../syntax.js";
import { joinsPieces, namesReadIn, opensSubscript, updateBy } from "./arithmetic.js";
import { ANYTHING, type Place, parametersOf, type Update } from "./facts.js";
import type { Findings } from "./findings.js";
import { noteReads, noteReadsInArithmetic, noteReadsInText } from "./reads.js";
import { isHarmlessInZsh, mayActInZsh, subscriptsInZsh } from "./zsh.js";

export const UNREADABLE = "syntax that fnsh cannot read";

/** These only run or expand their children, or are judged with their parent. A type with no rule at all is unknown. */
const INERT_NODES = new Set(
  `Script Pipeline AndOr Time Negation If Elif While Case CaseItem Subshell BraceGroup Redirected HereString HereDoc
  HereDocDelimiter FileDescriptor TestCommand TestLogical TestNot TestGroup ArrayValue Literal Glob ExtendedGlob BraceExpansion
  SingleQuoted DoubleQuoted AnsiCQuoted LocaleString SimpleExpansion Default Remove Replace Slice CaseModification Transform
  Names Unknown`.split(/\s+/),
);

/** Notes what one node does, its children aside. */
export function readNode(node: SyntaxNode, place: Place, findings: Findings): void {
  const { facts } = findings;
  noteReads(node, place, facts);
  switch (node.type) {
    case "ParameterExpansion":
      readExpansion(node, place, findings);
      break;
    case "Assignment":
      readAssignment(node, place, findings);
      break;
    case "For":
    case "Select":
      findings.assign(node.name.value, node.wordlist ?? [parametersOf(place.within)], place);
      facts.reachesOutside ||= node.type === "Select";
      break;
    case "Statement":
    case "Coproc":
      if (node.type === "Statement" && !node.background) break;
      facts.startsJobs = true;
      findings.changeState("it starts a background job", place);
      break;
    case "CommandExpansion":
      // `${ …; }` runs in the shell itself, and `return` means something else in it.
      if (node.text.startsWith("${")) findings.changeShell("it has a ${ ...; }", place);
      break;
    case "ProcessSubstitution":
      facts.feedsProcesses ||= node.operator === ">";
      break;
    case "Redirect":
      readRedirect(node, place, findings);
      break;
    case "FileDescriptorVariable":
      if (node.name.includes("[")) findings.unknown(UNREADABLE, place);
      else findings.assign(node.name, "arithmetic", place);
      break;
    case "TestUnary":
      if (/^-[vtR]$/.test(node.operator)) findings.evaluate([node.operand], `the test ${node.operator}`, place);
      break;
    case "TestBinary":
      facts.matchesRegex ||= node.operator === "=~";
      if (!INTEGER_COMPARISON.test(node.operator)) break;
      findings.evaluate([node.left, node.right], `the test ${node.operator}`, place);
      findings.assignIn(`${node.left.text} ${node.right.text}`, place);
      break;
    case "Word":
    case "HereDocBody":
      readText(node, place, findings);
      break;
    default:
      if (!INERT_NODES.has(node.type)) findings.unknown(UNREADABLE, place);
  }
}

function readExpansion(node: ParameterExpansionPart, place: Place, findings: Findings): void {
  const { parameter, prefix, index, operation } = node;
  const written = place.source.slice(node.pos, node.end);
  if (!isUnderstood(node) || written.startsWith("${(")) {
    noteReadsInText(written, place, findings.facts);
    if (findings.scope.dialect !== "zsh" || !isHarmlessInZsh(written))
      findings.unknown(quoted(node, place, UNREADABLE), place);
    return;
  }
  findings.facts.isDynamic ||= prefix === "!";
  if (prefix === "!" && !/[@*]\]?\}$/.test(written)) {
    const name = { ...node, prefix: undefined, parameter, index, operation, text: node.text };
    findings.evaluate([name], quoted(node, place, "an indirection"), place);
  }
  if (index) readSubscript(parameter, index, place, findings);
  if (operation?.type === "Slice") readExpression(operation, quoted(node, place, "a slice"), place, findings);
  // zsh takes a letter there for a modifier.
  if (operation?.type === "Slice" && findings.scope.dialect !== "zsh")
    noteReadsInArithmetic(place.source.slice(operation.pos, operation.end), place, findings.facts);
  if (operation?.type === "Default" && operation.operator.endsWith("=")) {
    if (prefix === "!") findings.unknown(quoted(node, place, "an indirection"), place);
    findings.assign(parameter, [operation.operand], place);
  }
  // A failed `${x:?}` ends the shell, which a worker survives and the calling shell must not risk.
  if (operation?.type === "Default" && operation.operator.endsWith("?"))
    findings.facts.changesMore ||= !place.inSubshell;
}

export function readExpression(span: Span, construct: string, place: Place, findings: Findings): HereDocument {
  const text = place.source.slice(span.pos, span.end);
  const document = parseHereDocument(text);
  const { source, start, end, parts, tree } = document;
  if (tree.errors?.length) findings.unknown(construct, place);
  findings.facts.suppliesBracket ||= opensSubscript(text);
  findings.assignIn(text, place);
  const between = [...parts, undefined].map((part, at) => source.slice(parts[at - 1]?.end ?? start, part?.pos ?? end));
  // Pieces that are joined may spell any name, and an expansion that a backslash hides is still made in a subscript.
  const hidden = joinsPieces(text) || /\\[$`]/.test(text) ? [ANYTHING] : [];
  findings.evaluate([...between.flatMap(namesReadIn), ...parts, ...hidden], construct, place);
  return document;
}

function readSubscript(array: string, index: Span, place: Place, findings: Findings): void {
  if (!findings.associative.has(array, place)) readExpression(index, `a subscript of ${array}`, place, findings);
}

function readAssignment(node: Assignment, place: Place, findings: Findings): void {
  const { name, index, value } = node;
  if (index) readSubscript(name, index, place, findings);
  findings.assign(name, [value], place, {
    attributes: index || value.type === "ArrayValue" ? "a" : undefined,
    update: updateOf(node),
  });
  if (name === "argv") findings.assign(parametersOf(place.within), [value], place);
  for (const element of value.type === "ArrayValue" ? value.elements : []) {
    // bash has expanded such a key twice.
    if (/^\[.*\]\+?=/s.test(element.text)) findings.evaluate([element], "a subscript", place, { takesWords: true });
    else if (findings.scope.dialect === "ksh" && element.text.includes("="))
      findings.unknown("a compound variable", place);
  }
}

function updateOf({ name, text, append }: Assignment): Update | undefined {
  const value = text.slice(text.indexOf("=") + 1);
  if (/^"?(?:\$\(\(|\$\[|(?:\$\(|`)expr )/.test(value)) return updateBy(value, name);
  return append || value.match(/(?<=\$\{?)\w+/g)?.includes(name) ? "append" : undefined;
}

function readRedirect(node: Redirect, place: Place, findings: Findings): void {
  const { facts, scope } = findings;
  const isOwnStream = node.operator === ">&" ? /^[12-]$/ : node.operator === "<&" ? /^-$/ : /^\/dev\/null$/;
  facts.reachesOutside ||= !isOwnStream.test(node.target?.text ?? "");
  if (node.target && node.operator.includes(">")) findings.affect([node.target], place);
  if (!node.target || !mayExpandTwice(node, scope.dialect)) return;
  facts.expandsTwice = true;
  if (!node.target.text.startsWith('"$(__fnsh_redirection_target '))
    findings.evaluate([node.target], "the word after >&", place, { takesWords: true });
}

/** What the parser takes for text. */
function readText(node: SyntaxNode & { text: string }, place: Place, findings: Findings): void {
  if (findings.scope.globalAliases?.has(node.text)) findings.unknown("a global alias", place);
  findings.facts.suppliesBracket ||= node.type === "Word" && opensSubscript(node.text);
  // zsh's `$list[++i]`, the key in `([i++]=x)`, a name given to a builtin.
  for (const subscript of node.text.match(/(?<=\w|^)\[[^\]\n]{1,200}\]/g) ?? []) findings.assignIn(subscript, place);
  if (findings.scope.dialect !== "zsh") return;
  for (const flagged of node.text.match(/\$[#^=~+]+(?:\w+|[@*])/g) ?? [])
    noteReadsInText(flagged, place, findings.facts);
  if (node.type === "Word" && mayActInZsh(place.source.slice(node.pos, node.end)))
    findings.unknown("syntax that only zsh reads", place, []);
  const subscripts = subscriptsInZsh(place.source, node);
  if (!subscripts) findings.unknown(quoted(node, place, UNREADABLE), place);
  for (const { array, ...span } of subscripts ?? []) readSubscript(array, span, place, findings);
}

/** The node as its author wrote it, or the name of its kind where we have rewritten it. */
export function quoted(node: Span, { source }: Place, kind: string): string {
  const text = source.slice(node.pos, node.end);
  return text.includes("__fnsh_") ? kind : show(text);
}
