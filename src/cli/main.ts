import { writeSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import type { FnshError } from "../base/errors.js";
import { exactArguments } from "../base/invocation.js";
import { IS_WINDOWS, notOnWindows, writeStandard } from "../base/windows.js";
import { readCallerMessage } from "../caller/message.js";
import { keepDebuggerClosed } from "../system/debugger.js";
import { VERB_COMMANDS } from "../verbs/table.js";
import type { Command } from "./command.js";
import type { CommandName } from "./command-table.js";
import { takeOverFromHead } from "./head.js";

/** Each is a bundle of its own, so that a command pays only for what it uses. */
const LOADERS: Record<CommandName | "compile", () => Promise<Command>> = {
  report: () => import("./commands/report.js"),
  quote: () => import("./commands/quote.js"),
  split: () => import("./commands/split.js"),
  args: () => import("./commands/args.js"),
  trace: () => import("./commands/trace.js"),
  rewrite: () => import("./commands/rewrite.js"),
  replay: () => import("./commands/replay.js"),
  tilde: () => import("./commands/tilde.js"),
  calc: () => import("./commands/calc.js"),
  init: () => import("./commands/init.js"),
  closure: () => import("./commands/closure.js"),
  functions: () => import("./commands/functions.js"),
  compile: () => import("./commands/compile.js"),
  trust: () => import("./commands/trust.js"),
  sign: () => import("./commands/sign.js"),
  verify: () => import("./commands/verify.js"),
  shell: () => import("./commands/shell.js"),
  serve: () => import("./commands/shell.js"),
  help: () => import("./commands/help.js"),
};

/** These work within a calling shell, or start one. */
const NEED_A_SHELL = ["init", "closure", "functions", "compile", "trust", "sign", "verify", "shell", "serve"];

const CLOSED_OUTPUT = 141;

async function main(): Promise<number> {
  keepDebuggerClosed();
  await takeOverFromHead();
  const given = exactArguments(process.argv.slice(2));
  const { caller, args: words } =
    given[0] === "--caller" && given.length === 2 ? readCallerMessage(given[1]) : { caller: undefined, args: given };
  const [name, ...args] = words;
  if (name === "--version" || name === "-V") {
    writeSync(1, `${manifest.version}\n`);
    return 0;
  }
  if (IS_WINDOWS && NEED_A_SHELL.includes(name) && args[0] !== "--help") throw notOnWindows(`${name} needs a shell`);
  const load = VERB_COMMANDS.has(name)
    ? () => import("./commands/verb.js")
    : Object.hasOwn(LOADERS, name)
      ? LOADERS[name as CommandName]
      : undefined;
  const verdict = load ? await (await load()).run(args, name, caller) : "help";
  if (verdict !== "help") return verdict;
  await (await LOADERS.help()).run(name === undefined ? [] : [name], name ?? "help");
  return name === undefined ? 2 : 0;
}

function fail(error: unknown): never {
  // Each bundle has its own classes, so an error is known by its shape.
  const { status = 1 } = error as Partial<FnshError>;
  try {
    const text = process.env.FNSH_DEBUG ? (error as Error).stack : ((error as Error).message ?? error);
    if (status !== CLOSED_OUTPUT) writeStandard(2, Buffer.from(`fnsh: ${text}\n`));
  } finally {
    process.exit(status);
  }
}

process.on("uncaughtException", fail);
main().then((status) => process.exit(status), fail);
