import { closeSync, openSync, readSync } from "node:fs";
import type { SyntaxNode, Word } from "unbash";
import { type ByteString, toText } from "../../base/bytes.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import { isBuiltin } from "../../lambda/builtins/table.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { expandedName } from "../../lambda/syntax.js";
import type { Job } from "../job.js";
import { isExecutable } from "../shell.js";
import { needsStrictShell } from "../strict.js";
import { PATH_MODIFIERS } from "./modifiers.js";

/** A lambda that only starts one program, and so needs no shell. */
export interface ProgramCommand {
  readonly path: string;
  /** Each is made of pieces, or is the list of all parameters. The first is the program's name. */
  readonly words: readonly (readonly Piece[] | "parameters")[];
}

export type Piece = ByteString | ((parameterAt: (position: number) => ByteString) => ByteString);

/** The caller's options that reach even plain words. */
const TELLING_OPTION = /^IFS=|\b(?:no)?unset$|rcexpandparam|xtrace/;
/** Variables that change how a shell starts a program. */
const TELLING_VARIABLES = ["BASH_ENV", "SHELLOPTS", "EXECIGNORE", "ARGV0", "STTY"];
/** What zsh alone expands: `=name`, more patterns, and subscripts and modifiers with no braces. */
const ZSH_SYNTAX = /[\s=:]=|[\^#~[]|(?<!\$)\{|\$[\w@*]+:/;

/** The command, if no shell and nothing in the caller's world could give the lambda another meaning. */
export function programCommandFor(lambda: Lambda, job: Job): ProgramCommand | undefined {
  const { scope } = job;
  const { soleCommand: command } = analyse(lambda, scope);
  if (command?.type !== "Command" || !command.name || command.prefix.length > 0) return undefined;
  if (job.placement.launchers.length > 0 || job.needs.isPipeline || job.lambda.captured.length > 0) return undefined;
  // Only a worker is given a key, and a stdin of any size.
  if (lambda.hasKey || needsStrictShell(lambda, job) || hasOwnWays(lambda, scope)) return undefined;
  const name = command.name.text;
  const path = /^[\w./+-]+$/.test(name) && !isBuiltin(name) ? findInPath(name, scope) : undefined;
  const words = command.suffix.map((word) => (word.type === "Word" ? readWord(word, lambda) : undefined));
  if (!path || !namesItsInterpreter(path) || !words.every((word) => word !== undefined)) return undefined;
  return { path, words: [[name], ...words] };
}

function hasOwnWays({ source, names }: Lambda, { dialect, options, variables }: Scope): boolean {
  // ksh and busybox have many programs built in, and of "sh" nothing is known.
  if (!/^(?:bash|zsh|dash)$/.test(dialect) || (dialect === "zsh" && ZSH_SYNTAX.test(source))) return true;
  // A program's parent would be fnsh itself. And a named parameter is exported if it hides a variable that is.
  if (source.includes("PPID") || [...TELLING_VARIABLES, ...names].some((name) => variables.has(name))) return true;
  return variables.get("FNSH_NATIVE")?.value === "0" || options.some((option) => TELLING_OPTION.test(option));
}

function readWord(word: Word, lambda: Lambda): ProgramCommand["words"][number] | undefined {
  if (/^(?:\$[@*]|\$\{[@*]\}|"\$@"|"\$\{@\}")$/.test(word.text)) return "parameters";
  if (/(?:^|[=:])~/.test(word.text)) return undefined;
  const pieces = word.parts?.flatMap((part) => readPart(part, lambda)) ?? [word.value];
  return pieces.every((piece) => piece !== undefined) ? pieces : undefined;
}

function readPart(part: SyntaxNode, lambda: Lambda): (Piece | undefined)[] {
  if (part.type === "Literal" || part.type === "SingleQuoted") return [part.value];
  if (part.type === "DoubleQuoted") return part.parts.flatMap((inner) => readPart(inner, lambda));
  const name = expandedName(part);
  if (name === undefined || (part.type === "ParameterExpansion" && part.text !== `\${${name}}`)) return [undefined];
  const { parameter = name, modifiers = [], isVariable } = lambda.modified.get(name) ?? {};
  const position = /^[1-9]\d*$/.test(parameter) ? Number(parameter) - 1 : lambda.names.indexOf(parameter);
  const steps = modifiers.map(({ kind }) => PATH_MODIFIERS[kind]);
  if (position < 0 || parameter === "_" || isVariable || !steps.every((step) => step !== undefined)) return [undefined];
  return [(parameterAt) => steps.reduce((value, step) => step(value), parameterAt(position))];
}

/** A shell gives an empty entry and a tilde meanings of its own, and says in its own words that it has found nothing. */
function findInPath(name: string, { variables }: Scope): string | undefined {
  if (name.includes("/")) return isExecutable(name) ? name : undefined;
  const path = variables.get("PATH")?.value;
  for (const folder of (path === undefined ? (process.env.PATH ?? "") : toText(path)).split(":")) {
    if (folder === "" || folder.startsWith("~")) return undefined;
    if (isExecutable(`${folder}/${name}`)) return `${folder}/${name}`;
  }
  return undefined;
}

/** A script with no #! line runs in whichever shell starts it. */
function namesItsInterpreter(program: string): boolean {
  try {
    const start = Buffer.alloc(2);
    const descriptor = openSync(program, "r");
    readSync(descriptor, start);
    closeSync(descriptor);
    return ["#!", "\x7fE"].includes(start.toString("latin1"));
  } catch {
    return false;
  }
}
