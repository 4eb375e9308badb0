import { existsSync } from "node:fs";
import { posix } from "node:path";
import { quoteWords } from "../../argv/quote.js";
import { quoteWord } from "../../argv/targets/posix.js";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { blockOf, type Item } from "../../base/item-block.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import type { CodeLambda, Lambda } from "../../lambda/lambda.js";
import { pathScreen } from "../../lambda/paths/screen.js";
import { screenFor } from "../../lambda/proof/screen.js";
import type { Scope } from "../../lambda/scope.js";
import { compileShellText, GUARD_FAILED } from "../../lambda/shell/compile.js";
import type { Job, Needs } from "../job.js";
import { needsStrictShell, strictOptions } from "../strict.js";
import { nonNumberFinder } from "./numbers.js";
import { substituter } from "./substitute.js";
import { templateValue } from "./values.js";

type Printer = (item: Item) => ByteString;

/** What may need more than the helpers of plain sh: arrays, arithmetic outside `$(( ))`, slices and tests. */
const BEYOND_POSIX = /\[\[|\w\[|=\(|(?<!\$)\(\(|\$\[|\$\{!|\$\{\w+:[^-=+?]|\b(?:let|declare|typeset|local)\b/;

/**
 * What `--dry-run` prints for an item, without the last newline: a command for the lambda's shell that does what the
 * item would have done. The caller's functions and variables are assumed to be there.
 */
export function commandPrinter(lambda: Lambda, job: Job): Printer {
  if (job.lambda.form === "arithmetic") return (item) => arithmeticCommand(lambda, job.needs, item);
  const print = withFiles(runPrinter(lambda, job), job);
  const compiled = compileShellText(lambda, job.scope, job.needs.yields === "status");
  const screen = job.lambda.trustsItems
    ? undefined
    : screenFor(lambda, compiled, job.scope, job.streams.feedsStdin, job.groupStdin);
  const paths = pathScreen(lambda, job.scope, "unguarded");
  return (item) => {
    const block = blockOf([item]);
    const refusal = screen?.(block, 0, 1) ?? paths?.(block, 0, 1);
    if (!refusal) return print(item);
    return refusalCommand(fromText(`item ${item.index}: ${refusal.fault}`), compiled.failureStatus);
  };
}

/** The plan makes the folders that the run would, and refuses what it would. */
function withFiles(print: Printer, { files }: Job): Printer {
  if (!files) return print;
  const planned = new Set<ByteString>();
  return (item) => {
    const { writes, fault } = files.of(item.index);
    if (fault !== undefined) return refusalCommand(fromText(`item ${item.index}: ${fault}`), 1);
    const folders = writes.map(posix.dirname).filter((folder) => !planned.has(folder) && !existsSync(toBuffer(folder)));
    for (const folder of folders) planned.add(folder);
    return `${folders.length > 0 ? `${quoteWords(["mkdir", "-p", "--", ...folders])}\n` : ""}${print(item)}`;
  };
}

function refusalCommand(message: ByteString, status: number): ByteString {
  return `( printf '%s\\n' ${quoteWord(`fnsh: ${message}`, false)} >&2; exit ${status} )`;
}

function runPrinter(lambda: Lambda, job: Job): Printer {
  const readable = lambda.kind === "code" ? readableCode(lambda, job) : readableTemplate(lambda, job);
  const selfContained = selfContainedPrinter(lambda, job);
  // The readable form has no guards.
  const mayLosePart = pathScreen(lambda, job.scope, "guarded");
  const print: Printer = (item) =>
    (mayLosePart?.(blockOf([item]), 0, 1) ? undefined : readable(item)) ?? selfContained(item);
  if (job.streams.feedsStdin) return (item) => `printf ${formatFor(stdinOf(item, job))} | ${asStage(print(item))}`;
  if (!job.needs.isPipeline) return print;
  return ({ parameters }) =>
    parameters.map((text, place) => asStage(print({ text, parameters: [text], index: place + 1 }))).join(" | ");
}

function stdinOf({ text, index }: Item, { groupStdin }: Job): ByteString {
  const stdin = groupStdin?.(index);
  if (stdin && stdin.length > MAX_ITEM_BYTES)
    throw new FnshError(`the group ${show(text)} is over the limit of 64 MiB for a command that is printed`);
  return stdin ? Buffer.concat([...stdin.pieces()]).toString("latin1") : text;
}

function readableCode(
  lambda: CodeLambda,
  { scope, needs, lambda: { isStrict } }: Job,
): (item: Item) => ByteString | undefined {
  const substitute = substituter(lambda, scope);
  const { changesState, assigned, exits } = analyse(lambda, scope);
  const options = isStrict ? strictOptions(scope.dialect) : "";
  const needsSubshell = isStrict || changesState !== undefined || exits.size > 0 || assigned.size > 0;
  const nonNumberIn = nonNumberFinder(lambda);
  return (item) => {
    const nonNumber = nonNumberIn(item);
    if (nonNumber !== undefined)
      return refusalCommand(`not a number: "${nonNumber}"`, needs.yields === "status" ? GUARD_FAILED : 1);
    const code = substitute?.(item)?.replace(/^\s+/, "");
    return code && (needsSubshell ? `( ${options}${code}${closes(code, " ")})` : code);
  };
}

function readableTemplate(lambda: Lambda, job: Job): (item: Item) => ByteString | undefined {
  const valueFor = needsStrictShell(lambda, job) ? undefined : templateValue(lambda, job.scope);
  return (item) => {
    const value = valueFor?.(item);
    return value === undefined ? undefined : printValue(quoteWord(value, false), job.needs);
  };
}

function selfContainedPrinter(lambda: Lambda, job: Job): Printer {
  const { isStrict } = job.lambda;
  const scope = isStrict ? job.scope : portableScope(lambda, job.scope);
  const { body, helpers } = compileShellText(lambda, scope, job.needs.yields === "status", { isStrict });
  const options = isStrict ? strictOptions(scope.dialect) : "";
  const code =
    lambda.kind === "code" ? body : `${body}; set -- "$?"; ${printValue('"$__fnsh_value"', job.needs)}; return "$1"`;
  // At zsh's prompt a comment is a command.
  const definitions = `${helpers.replace(/^\s*#.*\n/gm, "")}__fnsh_lambda() { ${code}${closes(code, "; ")}}`;
  const readsPlace = [lambda.source, ...job.scope.functions.values()].some((text) => /FNSH_(?:INDEX|SLOT)/.test(text));
  return ({ text, parameters, index }) => {
    const key = lambda.hasKey ? `export FNSH_KEY=${quoteWord(text, false)}; ` : "";
    const place = readsPlace ? `export FNSH_INDEX=${index} FNSH_SLOT=1; ` : "";
    return `( ${options}${key}${place}${definitions}; ${quoteWords(["__fnsh_lambda", ...parameters])} )`;
  };
}

/** bash is the shell of those who named none, and they may well give the plan to sh. */
function portableScope(lambda: Lambda, scope: Scope): Scope {
  const changesCase = [...lambda.modified.values()].some(({ modifiers }) =>
    modifiers.some(({ kind }) => kind === "lower" || kind === "upper"),
  );
  const isPortable = scope.dialect === "bash" && !changesCase && !BEYOND_POSIX.test(lambda.source);
  return isPortable ? { ...scope, dialect: "sh" } : scope;
}

function arithmeticCommand(
  lambda: Lambda,
  { yields, terminator }: Needs,
  { text, parameters, index }: Item,
): ByteString {
  const source = withBracedNumbers(lambda).replace(/\$\{FNSH_INDEX\}|\$?\bFNSH_INDEX\b/g, String(index));
  const key = lambda.hasKey && source.includes("FNSH_KEY") ? `FNSH_KEY=${quoteWord(text, false)} ` : "";
  return (
    key +
    quoteWords([
      "fnsh",
      yields === "status" ? "anya" : "mapa",
      ...(terminator === 0 ? ["-0"] : []),
      ...(parameters.length > 1 ? ["-n", String(parameters.length)] : []),
      source.replace(/^-/, " -"),
      "--",
      ...parameters,
    ])
  );
}

/** The plan's command reads no records, so there the tenth parameter must be written `${10}`. */
function withBracedNumbers({ original, source, names, modified }: Lambda): ByteString {
  if (!/\$\d\d/.test(original)) return original;
  const body = source
    .slice(source.indexOf("\n") + 1, source.lastIndexOf(" \n"))
    .replace(/\$\{(\w+)\}/g, (text, name) => modified.get(name)?.text.replace(/^\$(\d\d.*)/s, "${$1}") ?? text);
  return names.length > 0 ? `|${names.join(" ")}| ${body}` : body;
}

function printValue(word: ByteString, { terminator }: Needs): ByteString {
  return `printf '%s${terminator === 0 ? "\\000" : "\\n"}' ${word}`;
}

/** A format for printf, since a block may hold a NUL and no word can. */
function formatFor(text: ByteString): ByteString {
  const escaped = text.replace(/^-|[^ -$&(-[\]-~]/g, (byte) =>
    byte === "\n" ? "\\n" : `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `'${escaped}'`;
}

function asStage(code: ByteString): ByteString {
  return /[\n;&#]|\|\||^(?:!|time)\s/.test(code) ? `( ${code}${closes(code, " ")})` : code;
}

/** What goes between code and a closing bracket. A comment, a here-document or a last operator needs a new line. */
function closes(code: ByteString, onOneLine: string): string {
  if (code.endsWith("\\")) return "\n\n";
  return /\n|(?:^|[\s;&|()])#|[;&]\s*$/.test(code) ? "\n" : onOneLine;
}
