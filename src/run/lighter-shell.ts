import { closeSync, openSync, readSync, realpathSync } from "node:fs";
import type { SyntaxNode } from "unbash";
import { type ByteString, toText } from "../base/bytes.js";
import type { Lambda } from "../lambda/lambda.js";
import { expandedName, isPositional, literalValue, walk } from "../lambda/syntax.js";
import type { Job } from "./job.js";
import { describeShell, findProgram } from "./shell.js";

/** These are programs too, but a shell runs its own. */
const BUILTINS =
  /^(?:echo|printf|test|\[|true|false|kill|pwd|time|cd|read|type|command|wait|umask|ulimit|alias|hash|getopts|fc|[bf]g|jobs)$/;
const PLAIN_NODES = new Set<SyntaxNode["type"]>(["Word", "Literal", "SingleQuoted", "DoubleQuoted"]);

/**
 * The job in dash, if nobody chose the shell and the lambda only starts one program with words and parameters, which
 * means the same there. dash starts a program sooner than bash does, and passes a long list four times as fast.
 */
export function inLighterShell(lambda: Lambda, job: Job): Job | undefined {
  const { scope, placement } = job;
  if (!placement.anyShell || scope.dialect !== "bash" || placement.launchers.length > 0 || lambda.kind !== "code")
    return undefined;
  // dash has its own status for an unset parameter.
  if (job.lambda.isStrict) return undefined;
  // dash would drop exported functions and odd names from the program's environment.
  if (scope.functions.size > 0 || [...scope.variables.keys()].some((name) => /\W|^(?:BASH_ENV|SHELLOPTS)$/.test(name)))
    return undefined;
  const [statement, ...others] = lambda.tree.commands;
  const command = statement?.command;
  if (command?.type !== "Command" || others.length > 0 || statement.background || command.prefix.length > 0)
    return undefined;
  const name = command.name && literalValue(command.name);
  if (!name || BUILTINS.test(name) || !command.suffix.every((word) => isPlain(word, lambda))) return undefined;
  try {
    const program = findProgram(toText(name), process.env.PATH);
    if (!program || !realpathSync("/bin/sh").endsWith("/dash") || !namesItsInterpreter(program)) return undefined;
  } catch {
    return undefined;
  }
  return {
    ...job,
    placement: { ...placement, shell: describeShell("/bin/sh", "dash") },
    scope: { ...scope, dialect: "dash" },
  };
}

/** Such a command with the worker's unquoted `$__fnsh_lines` for its list, if its other words are literal. */
export function withListSplitInPlace(lambda: Lambda): ByteString | undefined {
  const command = lambda.kind === "code" ? lambda.tree.commands[0].command : undefined;
  if (command?.type !== "Command" || !command.name) return undefined;
  const words = [command.name, ...command.args].map((word) =>
    /^(?:\$[@*]|"\$@")$/.test(word.text)
      ? "$__fnsh_lines"
      : word.type === "Word" && literalValue(word) !== undefined
        ? word.text
        : undefined,
  );
  return words.includes(undefined) ? undefined : words.join(" ");
}

function isPlain(word: SyntaxNode, { names, modified }: Lambda): boolean {
  let plain = true;
  walk(word, (node) => {
    const name = expandedName(node);
    if (name === undefined) {
      plain &&= PLAIN_NODES.has(node.type) && !("text" in node && /[=:]~/.test(node.text));
      return plain;
    }
    const { parameter = name, modifiers = [] } = modified.get(name) ?? {};
    const isBare =
      node.type === "SimpleExpansion" || (node.type === "ParameterExpansion" && node.text === `\${${name}}`);
    const isCheap = modifiers.every(
      ({ kind }) => /^(?:root|extension|head|tail)$/.test(kind) && !"@*".includes(parameter),
    );
    plain &&= isBare && isCheap && (isPositional(parameter) || names.includes(parameter));
    return false;
  });
  return plain;
}

/** A script with no #! line runs in whichever shell starts it. */
function namesItsInterpreter(program: string): boolean {
  const start = Buffer.alloc(2);
  const descriptor = openSync(program, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  return ["#!", "\x7fE"].includes(start.toString("latin1"));
}
