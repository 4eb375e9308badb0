import { closeSync, existsSync, openSync, readSync, realpathSync } from "node:fs";
import type { SyntaxNode } from "unbash";
import { singleQuote } from "../argv/posix-word.js";
import { type ByteString, fromText } from "../base/bytes.js";
import { analyse } from "../lambda/analysis/analyse.js";
import { isBuiltin } from "../lambda/builtins/table.js";
import type { Lambda } from "../lambda/lambda.js";
import type { Scope } from "../lambda/scope.js";
import { expandedName, isPositional, literalValue, walk } from "../lambda/syntax.js";
import type { Job } from "./job.js";
import { describeShell, findProgram } from "./shell.js";
import { needsStrictShell } from "./strict.js";

const PLAIN_NODES = new Set<SyntaxNode["type"]>(["Word", "Literal", "SingleQuoted", "DoubleQuoted"]);
/** The caller's options that reach even plain words. */
const TELLING_OPTION = /^IFS=|\b(?:no)?unset$|rcexpandparam/;
/** What is text to the others: `=name`, more patterns, subscripts, modifiers and `$10`. */
const ZSH_SYNTAX = /[\s=:]=|[\^#~[]|(?<!\$)\{|\$[\w@*]+:|\$\d\d/;
/** Variables that change how bash or zsh starts a program, and names that dash would drop from its environment. */
const TELLING_VARIABLE = /\W|^\d|^(?:BASH_ENV|SHELLOPTS|EXECIGNORE|ARGV0|STTY)$/;
const EXPORTED_FUNCTION = /^BASH_FUNC_[^=]+(?:%%|\(\))$/;

/**
 * The job in dash, if the lambda only starts one program with words and parameters, which means the same there.
 * dash starts a program sooner than bash and zsh do, and passes a long list four times as fast.
 */
export function inLighterShell(lambda: Lambda, job: Job): Job | undefined {
  const { scope, placement } = job;
  if ((scope.dialect !== "bash" && scope.dialect !== "zsh") || placement.launchers.length > 0) return undefined;
  // dash has its own status for an unset parameter.
  if (needsStrictShell(lambda, job) || job.lambda.captured.length > 0) return undefined;
  const name = onlyProgramOf(lambda, scope);
  const aliases = name === undefined ? undefined : keepingEnvironment(name, job);
  if (name === undefined || !aliases || !canDashStart(name)) return undefined;
  const variables = new Map([...scope.variables].filter(([, { declaration }]) => declaration === undefined));
  return {
    ...job,
    placement: { ...placement, shell: describeShell("/bin/sh", "dash") },
    scope: { dialect: "dash", functions: new Map(), aliases, variables, options: [] },
  };
}

/** The name of the program, if the lambda is one plain command to which nothing in the scope gives another meaning. */
function onlyProgramOf(lambda: Lambda, scope: Scope): ByteString | undefined {
  const { soleCommand: command } = analyse(lambda, scope);
  if (command?.type !== "Command" || command.prefix.length > 0) return undefined;
  if (scope.options.some((option) => TELLING_OPTION.test(option))) return undefined;
  if (scope.dialect === "zsh" && ZSH_SYNTAX.test(lambda.source)) return undefined;
  const name = command.name?.text;
  if (!name || !/^[\w./+-]+$/.test(name) || isBuiltin(name)) return undefined;
  return command.suffix.every((word) => isPlain(word, lambda)) ? name : undefined;
}

/**
 * The aliases with which the program gets the environment that it would have had. dash drops exported functions,
 * and `env` puts them back. That is one more program to start, so it pays only for a long list.
 */
function keepingEnvironment(name: ByteString, { needs }: Job): Map<string, ByteString> | undefined {
  const telling = Object.keys(process.env).filter((variable) => TELLING_VARIABLE.test(variable));
  if (telling.length === 0) return new Map();
  if (!needs.hasLongLists || !telling.every((variable) => EXPORTED_FUNCTION.test(variable))) return undefined;
  const words = telling.map((variable) => singleQuote(fromText(`${variable}=${process.env[variable]}`)));
  return existsSync("/usr/bin/env") ? new Map([[name, `/usr/bin/env ${words.join(" ")} ${name}`]]) : undefined;
}

function canDashStart(name: ByteString): boolean {
  try {
    const program = findProgram(name, process.env.PATH);
    return program !== undefined && realpathSync("/bin/sh").endsWith("/dash") && namesItsInterpreter(program);
  } catch {
    return false;
  }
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
