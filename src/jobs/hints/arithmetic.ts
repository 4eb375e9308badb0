import { existsSync } from "node:fs";
import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import { itemAt } from "../../base/item-block.js";
import { splitNames } from "../../lambda/parse.js";
import type { Screen } from "../../lambda/proof/screen.js";
import type { Scope } from "../../lambda/scope.js";
import { VERBS, type Verb, type VerbName } from "../../verbs/table.js";

/** Code that is really arithmetic, such as `$1 > 1`, would run a number as a command, and make a file called 1. */
export interface PlainArithmetic {
  /** The parameter that stands where the command does, from 1. With none, that is a number for every item. */
  readonly parameter?: number;
  readonly fault: string;
}

const OPERAND = String.raw`[\s(]*"?-?(?:\$\w+|\$#|\$\{#?\w+\}|\d+(?:\.\d+)?|\.\d+)"?[\s)]*`;
const EXPRESSION = new RegExp(String.raw`^${OPERAND}(?:(?:[<>=!]=|&&|\|\||\*\*|[-+*/%<>])${OPERAND})+$`);
/** `$1 && $2` is shell, and `$1/$2` and `$1-$2` are names. */
const ONLY_ARITHMETIC = /[<>+*%]|==|!=|\s[-/]\s/;
const NUMBER = /^[-+]?[\d.]*\d[\d.]*$/;

export function findPlainArithmetic(source: ByteString, verb: VerbName): PlainArithmetic | undefined {
  const { names, body } = splitNames(source);
  if (!EXPRESSION.test(body) || !ONLY_ARITHMETIC.test(body)) return undefined;
  const { onlyRuns }: Verb = VERBS[verb];
  const fault = `the lambda is arithmetic, which needs the a form: ${onlyRuns ? "map" : verb}a`;
  // The shell's own arithmetic.
  if (/^\s*\(\(/.test(body) || /(?:&&|\|\|)\s*\(\(/.test(body)) return undefined;
  const name = /^[\s(]*"?-?\$\{?(\w+)/.exec(body)?.[1];
  if (name === undefined) return { fault };
  const parameter = Number(name) || names.indexOf(name) + 1;
  return parameter > 0 ? { parameter, fault } : undefined;
}

export function arithmeticScreen({ parameter, fault }: PlainArithmetic, scope: Scope): Screen {
  const folders = scope.variables.get("PATH")?.value?.split(":") ?? [];
  const isCommand = (word: string): boolean =>
    scope.functions.has(word) || folders.some((folder) => folder.startsWith("/") && existsSync(`${folder}/${word}`));
  return (block, from, to) => {
    for (let position = from; position < to; position++) {
      const word = parameter ? (itemAt(block, position).parameters[parameter - 1] ?? "").trim() : "0";
      if (NUMBER.test(word) && !isCommand(word)) return { position, fault };
    }
    return undefined;
  };
}

/** The same check as shell text, for a shell that gets its items without us. */
export function arithmeticCheck({ parameter, fault }: PlainArithmetic, status: number): ByteString {
  const word = parameter ? `"\${${parameter}-}"` : "0";
  const refuse = `{ builtin printf 'fnsh: "%s": %s\\n' "$1" ${singleQuote(fault)} >&2; return ${status}; }`;
  return `case ${word} in *[!0-9.+\\ -]* | *[0-9.][+-]*) ;; *[0-9]*) builtin type -- ${word} >/dev/null 2>&1 || ${refuse} ;; esac; `;
}
