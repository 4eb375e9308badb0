import type { AndOr, Case, CompoundList, Elif, PipelineNode, Statement } from "unbash";
import { not, STATUS, type Step, setStatus } from "../ir.js";
import { lowerArithmetic } from "./arithmetic.js";
import { lowerCondition } from "./conditions.js";
import { type Context, countNode, newFrame, refuse, storeOnce, unsupported } from "./context.js";
import { lowerFor } from "./loop.js";
import { lowerMatch } from "./patterns.js";
import { lowerPipeline } from "./pipeline.js";
import { lowerRedirections } from "./redirections.js";
import { lowerSimpleCommand } from "./simple-command.js";
import { lowerText } from "./words.js";

const REASONS: Partial<Record<PipelineNode["type"], string>> = {
  Function: "it defines a function",
  Coproc: "it starts a coprocess",
};

/** All the code of `context.frame`, as a block that `return` or `exit` can leave. */
export function lowerFrame(statements: readonly Statement[], context: Context): Step[] {
  const { block } = context.frame;
  const steps = lowerStatements(statements, { ...context, conditional: false });
  block.steps.push(...steps);
  return context.frame.isLeft ? [block] : block.steps;
}

export function lowerSubshell(statements: readonly Statement[], context: Context): Step[] {
  if (statements.length === 0) refuse("it has an empty subshell");
  return lowerFrame(statements, { ...context, frame: newFrame("subshell", context.frame), negated: false });
}

function lowerStatements(statements: readonly Statement[], context: Context): Step[] {
  if (statements.length === 0) return [setStatus(0)];
  return statements.flatMap(({ command, background }) =>
    background ? refuse("it runs a command in the background") : lowerCommand(command, context),
  );
}

function lowerCommand(node: PipelineNode | AndOr, context: Context): Step[] {
  countNode(context);
  const steps = lowerByType(node, context);
  context.progress.knowsStatus = true;
  return steps;
}

function lowerByType(node: PipelineNode | AndOr, context: Context): Step[] {
  switch (node.type) {
    case "Command":
      return lowerSimpleCommand(node, context);
    case "AndOr":
      return node.commands.flatMap((command, position): Step[] => {
        if (position === 0) return lowerCommand(command, context);
        const test = node.operators[position - 1] === "&&" ? not(STATUS) : STATUS;
        return [{ kind: "if", test, yes: lowerCommand(command, { ...context, conditional: true }), no: [] }];
      });
    case "Pipeline":
      if (node.commands.length > 1 && node.prefixes.length === 0) return lowerPipeline(node, context);
      if (node.commands.length !== 1) refuse("it has a pipeline");
      if (node.prefixes.length !== 1 || node.prefixes[0].type !== "Negation") refuse('it uses "time" or "! !"');
      return [...lowerCommand(node.commands[0], { ...context, negated: true }), { kind: "succeedIf", test: STATUS }];
    case "Redirected": {
      const { inner, stdin } = lowerRedirections(node.redirects, context);
      return stdin ? refuse("it has a redirection") : lowerCommand(node.command, inner);
    }
    case "For":
      return lowerFor(node, context);
    case "BraceGroup":
      return lowerList(node.body, context);
    case "Subshell":
      return lowerSubshell(node.body.commands, context);
    case "If":
      return lowerIf([node, ...node.elif], node.else, { ...context, conditional: true });
    case "Case":
      return lowerCase(node, { ...context, conditional: true });
    case "TestCommand":
      if (!context.traits.has("[[")) unsupported("[[");
      return [{ kind: "succeedIf", test: lowerCondition(node.expression, context) }];
    case "ArithmeticCommand":
      if (!context.traits.has("((")) unsupported("((");
      return [{ kind: "succeedIf", test: lowerArithmetic(node.body, context) }];
    default:
      return refuse(REASONS[node.type] ?? "it has a loop");
  }
}

export function lowerList({ commands }: CompoundList, context: Context): Step[] {
  return commands.length === 0 ? refuse("it has an empty list of commands") : lowerStatements(commands, context);
}

function lowerIf(
  [first, ...others]: readonly Pick<Elif, "clause" | "then">[],
  otherwise: CompoundList | undefined,
  context: Context,
): Step[] {
  if (!first) return otherwise ? lowerList(otherwise, context) : [setStatus(0)];
  const clause = lowerList(first.clause, context);
  const yes = lowerList(first.then, context);
  return [...clause, { kind: "if", test: not(STATUS), yes, no: lowerIf(others, otherwise, context) }];
}

function lowerCase(node: Case, context: Context): Step[] {
  const steps: Step[] = [];
  // Where no branch runs a command, ksh keeps the status of a substitution.
  const words = [node.word, ...node.items.flatMap(({ pattern }) => pattern)];
  const substitution = words.find(({ text }) => /`|\$\((?!\()/.test(text));
  if (substitution && context.scope.dialect === "ksh") unsupported(substitution.text);
  const subject = storeOnce(lowerText(node.word, context), steps);
  const branches = node.items.map(({ pattern, body, terminator = ";;" }) => {
    if (terminator !== ";;") unsupported(terminator);
    context.progress.knowsStatus = false;
    const test = pattern
      .map((word) => lowerMatch(subject, word, context))
      .reduce((left, right) => ({ kind: "logical", operator: "||", left, right }));
    return { test, yes: lowerStatements(body.commands, context) };
  });
  return [...steps, ...branches.reduceRight<Step[]>((no, branch) => [{ kind: "if", ...branch, no }], [setStatus(0)])];
}
