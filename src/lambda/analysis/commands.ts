import type { Command, CommandArgument } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { usageOf } from "../builtins/table.js";
import { roleAt, type Usage } from "../builtins/usage.js";
import type { Scope } from "../scope.js";
import { commandWords, expandedName, isOneWord, literalValue } from "../syntax.js";
import { ANYTHING, type Place, parametersOf } from "./facts.js";
import type { Findings } from "./findings.js";
import type { TreePass } from "./pass.js";
import { noteReadsInArithmetic, noteTest } from "./reads.js";

/** What `fnsh` and the short names call in a shell that has run `init`. */
const NESTED_RUN = "__fnsh_main";
/** Builtins that take a path, and change what later commands do. */
const TAKES_PATH = /^(?:cd|chdir|pushd|source|\.)$/;
/** Programs that change nothing, and for which the native back end may stand in. */
const ONLY_LOOKS = /^(?:basename|dirname|stat|wc|tr|cut)$/;
const NAME = /^[A-Za-z_]\w*$/;

/** Follows a command into its alias, its function, or its row in the table of builtins. */
export function readCommand(command: Command, place: Place, pass: TreePass): void {
  const { findings } = pass;
  const { name, words, nameWord } = commandWords(command);
  if (!nameWord) return;
  if (name === undefined || name.startsWith("-")) {
    readComputedName(nameWord, place, findings);
    findings.affect([nameWord, ...words], place, command);
  } else if (name === NESTED_RUN) {
    // A nested lambda is only text here. It keeps to the same rules, so it can leave nothing but assignments.
    findings.runUnseen("it runs a lambda of its own", place);
    findings.evaluate([ANYTHING], "a lambda inside it", place);
  } else {
    findings.facts.commands.add(name);
    pass.enterAlias(name, words, place);
    pass.enterFunction(name, words, place);
    if (!findings.scope.functions.has(name) || nameWord !== command.name) readBuiltin(command, name, place, pass);
  }
}

function readComputedName(word: CommandArgument, place: Place, findings: Findings): void {
  const construct = "a command whose name is computed";
  const parts = word.type === "Word" ? (word.parts ?? []) : [];
  const slash = parts.findIndex((part) => /^"?(?:[^$`]|\$\w+|\$\{\w+\})*\//.test(part.text));
  const isOneName = parts.slice(0, slash + 1).every(({ type }) => type === "Literal" || type.endsWith("Quoted"));
  const variable = expandedName(parts[0]?.type === "DoubleQuoted" ? (parts[0].parts[0] ?? word) : (parts[0] ?? word));
  const startsBare = /^"?\$(?:\w|\{\w+\})/.test(word.text);
  // A name with a slash in it is a program's, whatever the rest is.
  if ((slash >= 0 && isOneName) || (startsBare && variable === "HOME"))
    Object.assign(findings.facts, { reachesOutside: true, prints: true });
  // The calling shell remembers a lambda while its variables change, so only the proof may rest on today's value.
  else if (startsBare && holdsPath(variable, findings.scope)) findings.unknown(construct, place, [variable]);
  else findings.unknown(construct, place);
}

function holdsPath(variable: string | undefined, { variables }: Scope): variable is string {
  return /^[\w.]*\//.test(variables.get(variable ?? "")?.value ?? "");
}

function readBuiltin(command: Command, name: string, place: Place, pass: TreePass): void {
  const { words } = commandWords(command);
  const { findings } = pass;
  const { facts, scope } = findings;
  const hasOneParameter = pass.hasOneParameter && place.within === undefined;
  const usage = usageOf({ name, words, dialect: scope.dialect, isOneWord: (word) => isOneWord(word, hasOneParameter) });
  const reason = `it runs "${name}"`;
  const isLocal = usage.isLocal && place.isUnconditional;
  if (usage.changes === "anything") readUnknown(name, place, findings);
  else if (name === "exit" && canReturnInstead(command, place, scope)) {
    if (!place.inSubshell) facts.exits.add(command.pos);
    facts.changesMore ||= !place.inSubshell;
  } else if (usage.changes === "shell") findings.changeShell(reason, place);
  else if (usage.changes === "variables" && !isLocal) findings.changeAnyVariable(reason, place);
  if (name === "break" || name === "continue") readLoopWord(name, words, place, findings);
  facts.prints ||= !usage.isSilent;
  facts.reachesOutside ||= usage.reachesOutside === true || (usage.readsInput === true && !readsOnlyItsText(command));
  if ((usage.reachesOutside && !ONLY_LOOKS.test(name)) || TAKES_PATH.test(name)) findings.affect(words, place, command);
  if (name === "test" || name === "[") noteTest(words, facts);
  if (name === "shift" || name === "getopts") facts.reads.push({ name: "@", place });
  const from = usage.readsInput ? "input" : words;
  for (const variable of usage.fills ?? [])
    findings.assign(variable === "@" ? parametersOf(place.within) : variable, from, place);
  for (const [at, word] of words.entries()) {
    const role = roleAt(usage, at);
    const construct = `the builtin ${name}`;
    const variable = NAME.exec(literalValue(word) ?? "")?.[0];
    if (role === "number") findings.assignIn(word.text, place);
    if (role === "number") noteReadsInArithmetic(literalValue(word) ?? "", place, facts);
    if (role === "number" || role === "name" || role === "maybeEvaluated" || (role === "unset" && !variable)) {
      findings.evaluate([word], construct, place);
    } else if (role === "assigned") {
      if (!variable) findings.evaluate([ANYTHING], construct, place);
      findings.assign(variable ?? ANYTHING, from, place);
    } else if (role === "unset" && variable) {
      if (scope.functions.has(variable)) findings.changeAnyVariable(reason, place);
      findings.assign(variable, [], place);
    } else if (role === "declared") {
      readDeclaration(word, usage, name, place, findings);
    } else if (role === "code") {
      // Only in the rewritten text, where `eval` splices in a list.
      if (word.text.includes("__fnsh_m")) findings.evaluate([ANYTHING], "a modified list", place);
      findings.changeShell(reason, place);
      findings.runUnseen(reason, place);
      facts.assignments.push({ name: ANYTHING, from: [ANYTHING], place });
    } else if (role === "command" && word.type === "Word") {
      readCommand({ ...command, name: word, args: words.slice(at + 1), suffix: command.suffix }, place, pass);
    } else if (role === "unknown") readUnknown(name, place, findings);
  }
}

function readUnknown(name: string, place: Place, findings: Findings): void {
  findings.changeShell(`it runs "${name}"`, place);
  findings.unknown(`the builtin ${name}`, place);
}

function readDeclaration(word: CommandArgument, usage: Usage, name: string, place: Place, findings: Findings): void {
  const construct = `the builtin ${name}`;
  const { attributes = "" } = usage;
  const variable = word.type === "Assignment" ? word.name : /^["']?([A-Za-z_]\w*)(?:["']?$|\+?=)/.exec(word.text)?.[1];
  if (variable === undefined) {
    findings.assign(ANYTHING, [word], place);
    findings.evaluate([word], construct, place, { takesWords: true });
    return;
  }
  if (usage.isLocal && place.isUnconditional) place.locals.add(variable);
  findings.associative.declare(variable, attributes.includes("A") && place.isUnconditional, place);
  const value = word.type === "Assignment" ? word.value : word.text.includes("=") ? word : undefined;
  findings.assign(variable, value ? [value] : [], place, { attributes });
  // For an array, a value such as `($(command))` is parsed again.
  if (value?.type === "Word") findings.evaluate([value], construct, place, { takesWords: true, ifArray: variable });
}

function readLoopWord(name: string, words: readonly CommandArgument[], place: Place, findings: Findings): void {
  const count = words.length === 0 ? 1 : Number(literalValue(words[0]));
  if (count <= place.loops) return;
  findings.facts.leavesLoop = true;
  findings.facts.breaks ||= name === "break" && count > place.loops && place.isOwn && place.within === undefined;
  // The lambda gets one loop of its own. Only a subshell keeps a higher count from those round that.
  if (count !== place.loops + 1) findings.changeShell(`it runs "${name}"`, place);
}

function readsOnlyItsText({ suffix, args }: Command): boolean {
  const hasText = suffix.some((node) => node.type === "HereString" && !node.descriptor);
  return hasText && !args.some(({ text }) => /^-\w*u/.test(text));
}

function canReturnInstead({ name, args, prefix }: Command, place: Place, { functions, aliases }: Scope): boolean {
  const status: ByteString = args.map(({ text }) => text).join(" ");
  // Shells differ over a `return` with any other status.
  if (name?.text !== "exit" || prefix.length > 0 || !/^(?:1?\d?\d|\$\?|)$/.test(status)) return false;
  const isRedefined = ["exit", "return"].some((word) => functions.has(word) || aliases.has(word));
  return place.isOwn && place.within === undefined && !isRedefined;
}
