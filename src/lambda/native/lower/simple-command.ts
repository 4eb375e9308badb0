import { type Assignment, type Command, type CommandArgument, parse } from "unbash";
import type { ByteString } from "../../../base/bytes.js";
import { literalValue } from "../../syntax.js";
import { checked, concat, fixedText, literal, print, type Slot, type Step, setStatus, type Text } from "../ir.js";
import { lowerArrayAssignment } from "./arrays.js";
import { BUILTINS } from "./builtins.js";
import { lowerFrame } from "./commands.js";
import { type Context, excerpt, newFrame, refuse, storeOnce, unsupported } from "./context.js";
import { type Input, systemProgram } from "./programs/table.js";
import { lowerRead } from "./read.js";
import { directed, lowerRedirections } from "./redirections.js";
import { checkAssignable, readVariable, slotToAssign } from "./variables.js";
import { lowerFields, lowerText } from "./words.js";

const PRINTERS = new Set<string | undefined>(["echo", "printf"]);

/** Assignments, a builtin, a call of a captured function, or a known program. Only the last can have `piped` input. */
export function lowerSimpleCommand(node: Command, context: Context, piped?: Input): Step[] {
  const { scope } = context;
  const assignments = node.prefix.filter((each) => each.type === "Assignment");
  if (!node.name) {
    if (piped) refuse("it has a pipeline");
    return node.redirects.length > 0 ? refuse("it has a redirection") : lowerAssignments(assignments, context);
  }
  const name = literalValue(node.name) ?? refuse(`it runs ${excerpt(node.name.text)}`);
  if (scope.aliases.has(name)) refuse(`it runs the alias ${excerpt(name)}`);
  const definition = scope.functions.get(name);
  const builtin = BUILTINS.get(name);
  const program = definition ? undefined : systemProgram(name, context);
  if (piped && (!program?.isFilter || node.redirects.some(({ type }) => type === "HereString")))
    refuse("it has a pipeline");
  const runsIt = (): never => refuse(`it runs ${excerpt(name)}`);
  if (!definition && !builtin && !program && name !== "local" && name !== "read") runsIt();
  const { inner, stdin, file } = lowerRedirections(node.redirects, context);
  if (file && !program?.lowerOnFile) refuse("it has a redirection");
  if (name === "read" && !definition)
    return lowerRead(lowerArguments(node, name, context), assignments, stdin ?? runsIt(), context);
  if (stdin && !program?.isFilter) refuse("it has a redirection");
  if (assignments.length > 0) unsupported(assignments[0].text);
  if (name === "local" && !definition) return lowerLocal(node.args, context);

  const args = lowerArguments(node, definition ? undefined : name, context);
  if (definition) return inlineCall(name, definition, args, inner);
  if (builtin) return PRINTERS.has(name) ? directed(builtin(args, context), inner) : builtin(args, context);
  const input = stdin ? { steps: [print(stdin)] } : piped;
  const step = file ? program?.lowerOnFile?.(args, file) : program?.lower?.(args, context, input);
  return [...directed([step ?? runsIt()], inner), setStatus(0)];
}

function lowerArguments({ args }: Command, builtin: string | undefined, context: Context): Text[] {
  // echo puts back the spaces at which a value is split.
  const check = builtin === "echo" ? "requirePlainWords" : "requireOneWord";
  const texts = args.flatMap((word) =>
    word.type === "Word" ? lowerFields(word, context, check) : unsupported(word.text),
  );
  return texts.some(({ kind }) => kind === "list") && !PRINTERS.has(builtin) ? unsupported("$@") : texts;
}

function lowerAssignments(assignments: readonly Assignment[], context: Context): Step[] {
  const { progress } = context;
  const before = { ...progress };
  const steps = assignments.map((assignment): Step => {
    if (assignment.value.type === "ArrayValue") return lowerArrayAssignment(assignment, assignment.value, context);
    const value = lowerValue(assignment, context);
    const text = assignment.append ? concat([readVariable(assignment.name, context).text, value]) : value;
    const slot = slotToAssign(assignment.name, context);
    if (!context.conditional && context.frame.variables.get(assignment.name) === slot) slot.known = fixedText(text);
    return { kind: "assign", slot, text };
  });
  if (progress.substitutions === before.substitutions) return [...steps, setStatus(0)];
  // The status is that of the last substitution that runs, and maybe none does.
  if (progress.statusReads > before.statusReads) refuse("it reads $? where shells differ");
  return [setStatus(0), ...steps];
}

function lowerValue({ value, index, append, text }: Assignment, context: Context): Text {
  if (value.type !== "Word" || index || (append && !context.traits.has("+="))) unsupported(text);
  return lowerText(value, context);
}

function lowerLocal(args: readonly CommandArgument[], context: Context): Step[] {
  const { frame, scope } = context;
  if (!context.traits.has("local") || frame.kind !== "function" || context.conditional || args.length === 0) {
    unsupported("local");
  }
  // In the others a bare name may keep its outer value, and an unquoted value may be split.
  const isDeclaration = scope.dialect === "bash" || scope.dialect === "zsh";
  const locals = args.map((argument): { name: string; text: Text } => {
    if (argument.type === "Word")
      return isDeclaration ? { name: argument.text, text: literal("") } : unsupported("local");
    if (argument.append) unsupported(argument.text);
    const text = lowerValue(argument, context);
    const isWhole = isDeclaration || /^\w+=(?:"[^"]*"|[\w.-]*)$/.test(argument.text);
    return { name: argument.name, text: isWhole ? text : checked("requireOneWord", text) };
  });
  const steps = locals.map(({ name, text }): Step => {
    checkAssignable(name, context);
    if (frame.variables.has(name)) refuse(`it declares ${name} twice`);
    const slot: Slot = { kind: "slot", known: fixedText(text) };
    frame.variables.set(name, slot);
    return { kind: "assign", slot, text };
  });
  return [...steps, setStatus(0)];
}

function inlineCall(name: string, definition: ByteString, args: readonly Text[], context: Context): Step[] {
  const stack = context.call?.stack ?? [];
  if (stack.includes(name)) refuse(`${excerpt(name)} calls itself`);
  const { commands, errors } = parse(definition);
  const [statement] = commands;
  if (errors?.length || commands.length !== 1 || statement.command.type !== "Function")
    refuse(`it runs ${excerpt(name)}`);
  const { body } = statement.command;
  if (body.type === "CompoundList") refuse(`it runs ${excerpt(name)}`);
  const steps: Step[] = [];
  const call = { args: args.map((text) => storeOnce(text, steps)), stack: [...stack, name] };
  context.progress.knowsStatus = false;
  const frame = newFrame("function", context.frame);
  return [...steps, ...lowerFrame([{ ...statement, command: body }], { ...context, frame, call, negated: false })];
}
