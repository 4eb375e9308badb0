import endTreesScript from "../../../shell/worker/end-trees.sh?raw";
import loopScript from "../../../shell/worker/loop.sh?raw";
import pipelineScript from "../../../shell/worker/pipeline.sh?raw";
import processTreeScript from "../../../shell/worker/process-tree.sh?raw";
import remoteScript from "../../../shell/worker/remote.sh?raw";
import startScript from "../../../shell/worker/start.sh?raw";
import { asciiQuote, singleQuote } from "../../argv/posix-word.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import type { GroupStdin } from "../../base/item-block.js";
import type { Dialect } from "../../lambda/scope.js";
import { randomName } from "../../system/temporary.js";
import { readCommand } from "./batch/commands.js";
import { markWord } from "./marks.js";

/** A command that gives a worker some of the caller's code. */
export interface Definition {
  readonly command: ByteString;
  readonly functionName?: ByteString;
}

/** What a worker is told before its first item. */
export interface WorkerScript {
  readonly dialect: Dialect;
  /** The helpers, and the caller's variables and options. */
  readonly prelude: ByteString;
  readonly definitions: readonly Definition[];
  /** The lambda as a compound command. */
  readonly body: ByteString;
  /** The function to which the lambda does nothing but pass its item. The loop calls that itself, and saves a call. */
  readonly callee?: string;
  /** The lambda is one stage, and an item's parameters are the stages of a pipeline. */
  readonly isPipeline: boolean;
  /** The code may mean something of its own by the name `lambda`. */
  readonly mayCallLambda?: boolean;
  /** It starts no program and writes no file, so its items may go in batches wherever that is faster. */
  readonly isPure: boolean;
  readonly readsIndex: boolean;
  /** An item is no parameter, but the lambda's stdin. */
  readonly feedsStdin: boolean;
  /** An item's text is the key of a group. */
  readonly hasKey?: boolean;
  readonly groupStdin?: GroupStdin;
  /** The caller has a function called `echo`. */
  readonly hidesEcho: boolean;
}

/** When a worker leaves the rest of its batch. */
export interface BatchStops {
  /** When fnsh has closed the gate, at which it looks after each item or each group of them. */
  readonly gate?: "item" | "group";
  /** After an item with this result, which gives the verb its answer. */
  readonly after?: "success" | "failure";
}

/** bash complains in the name of a function's source, which can be set only if BASH_SOURCE came in its environment. */
function nameSource(name: ByteString): ByteString {
  return `\\command unset BASH_SOURCE 2>/dev/null && BASH_SOURCE=(${asciiQuote(name)}); `;
}

/** For bash they stay on one line, so that it counts each function's lines from that function's start. */
function callerCode({ dialect, definitions }: WorkerScript): ByteString {
  if (dialect !== "bash") return definitions.map(({ command }) => `${command}\n`).join("");
  const commands = definitions.map(
    ({ command, functionName }) =>
      `${functionName ? nameSource(functionName) : ""}\\command eval ${asciiQuote(command)}; `,
  );
  return commands.length > 0 ? commands.join("") + nameSource("lambda") : "";
}

/** The commands that make a fresh shell into a worker. `redirections` apply to the lambda, and `extra` joins loop.sh. */
export function startCommands(
  script: WorkerScript,
  stops: BatchStops,
  secret: string,
  slot: number,
  redirections: string,
  extra = "",
): ByteString {
  const name = functionName(script);
  // zsh counts a function's lines from 0.
  const definition = `${name}() ${script.dialect === "zsh" ? `{\n${script.body}\n}` : script.body}`;
  const definitions = script.isPipeline
    ? `${definition}\n${pipelineScript.replace("(__fnsh_stage ", `(${name} `)}__fnsh_lambda() { __fnsh_pipeline "$@"; }`
    : definition;
  const loop = loopFor(script, stops, redirections, extra).replaceAll(
    "__fnsh_lambda",
    script.isPipeline ? "__fnsh_lambda" : name,
  );
  const setUp = [
    loop.replaceAll("__fnsh_mark", markWord(secret)),
    script.prelude,
    `\\export FNSH_SLOT=${slot} FNSH_INDEX=0${script.hasKey ? " FNSH_KEY=" : ""}\n`,
  ].join("\n");
  // All is evaluated from the first line, so that bash's messages number the lambda's lines as the user would.
  const quote = script.dialect === "bash" ? asciiQuote : singleQuote;
  const lambda = `${callerCode(script)}\\eval ${quote(`${definitions} ${redirections}`)} || exit\n`;
  const start = withoutComments(startScript).trim().replaceAll("\n", " ");
  return `${script.dialect === "bash" ? nameSource("lambda") : ""}${start}; ${readCommand(setUp)}; ${readCommand(lambda)}\n${setUp}${lambda}__fnsh_ready\n`;
}

/** zsh and ksh complain in the name of the function that is running. */
function functionName({ dialect, isPipeline, mayCallLambda }: WorkerScript): string {
  if (dialect === "zsh" || dialect === "ksh") return mayCallLambda ? "fnsh_lambda" : "lambda";
  return isPipeline ? "__fnsh_stage" : "__fnsh_lambda";
}

/** The commands with which the `sh` behind a launcher starts a worker. Nothing may follow until it answers, as it reads ahead. */
export function serveCommands(
  shell: readonly string[],
  secret: string,
  folder: ByteString | undefined,
  maySubstitute: boolean,
  graceMs: number,
  privateFolder = "",
): ByteString {
  const script = withoutComments(processTreeScript + endTreesScript + remoteScript).replaceAll(
    "__fnsh_mark",
    markWord(secret),
  );
  const words = [randomName(), privateFolder, maySubstitute ? "sh" : "", ...shell.map(fromText)].map(singleQuote);
  return `${script}__fnsh_grace=${Math.ceil(graceMs)}\n${folder === undefined ? "" : `cd ${singleQuote(folder)} 2>/dev/null\n`}__fnsh_serve ${words.join(" ")}; exit\n`;
}

/** Each command in the loop costs about a fifth of a small lambda, so it keeps only those that it needs. */
function loopFor(
  { dialect, readsIndex, hidesEcho, callee }: WorkerScript,
  stops: BatchStops,
  redirections: string,
  extra: string,
): string {
  const isNeeded: Record<string, boolean> = {
    gate: stops.gate === "item",
    index: readsIndex,
    answer: stops.after !== undefined,
    no_answer: stops.after === undefined,
  };
  // To zsh, `command` means a program.
  const builtin = dialect === "zsh" ? "builtin " : "command ";
  return withoutComments(loopScript + extra)
    .replace(/^(.*) # if (\w+)\n/gm, (_, line, condition) => (isNeeded[condition] ? `${line}\n` : ""))
    .replace('__fnsh_lambda "$__fnsh_item"', (call) => (callee ? `${callee} "$__fnsh_item" ${redirections}` : call))
    .replaceAll("__fnsh_answer", stops.after === "success" ? "0" : "[!0]*")
    .replaceAll("command cd", `${builtin}cd`)
    .replaceAll("command echo", hidesEcho ? `${builtin}echo` : "echo");
}

function withoutComments(script: string): string {
  return script.replace(/^\s*#.*\n|^ +/gm, "");
}
