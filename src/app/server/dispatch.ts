import { didYouMean } from "../../argv/suggest.js";
import { columns } from "../../argv/usage.js";
import { describeError } from "../../base/errors.js";
import type { Application, Call, Command } from "../application.js";
import { isSystemCommand } from "../folder.js";

export interface Ending {
  readonly status: number;
  /** A line for stderr. */
  readonly complaint?: string;
}

/** Answers `NAME WORD…`: a command, its help, the list of commands, or a completion. */
export async function dispatch(application: Application, words: readonly string[], call: Call): Promise<Ending> {
  const [name = "help", ...args] = words;
  if (name === "--complete") return complete(application, args, call);
  const asksHelp = ["help", "--help", "-h"].includes(name) && !application.commands.has(name);
  const wanted = asksHelp ? args.find((arg) => arg !== "--help") : name;
  const command = wanted === undefined ? undefined : application.commands.get(wanted);
  if (wanted !== undefined && !command) {
    const advice = didYouMean(wanted, [...application.commands.keys()]) || `; see "${application.name} help"`;
    return { status: 2, complaint: `${application.name}: unknown command ${JSON.stringify(wanted)}${advice}\n` };
  }
  try {
    if (!command) await call.print(overview(application));
    else if (asksHelp || args.slice(0, args.includes("--") ? args.indexOf("--") : undefined).includes("--help"))
      await call.print(helpOf(command));
    else return { status: await command.run(args, call) };
    return { status: 0 };
  } catch (error) {
    // An HTTP error or a child's may have a status of its own, which is not one for a shell.
    const { name: kind, status = 1 } = (error ?? {}) as { name?: string; status?: number };
    return {
      status: kind === "FnshError" ? status : 1,
      complaint: `${wanted}: ${kind === "FnshError" ? describeError(error) : ((error as Error | undefined)?.message ?? error)}\n`,
    };
  }
}

async function complete({ commands }: Application, words: readonly string[], call: Call): Promise<Ending> {
  const [name, ...args] = words.slice(0, -1);
  const word = words.at(-1) ?? "";
  try {
    const command = commands.get(name);
    const candidates =
      name === undefined || (name === "help" && !command)
        ? [...commands.keys(), "help"]
        : await command?.complete(args, word, call);
    for (const candidate of new Set(candidates)) {
      if (`${candidate}`.startsWith(word) && !`${candidate}`.includes("\n")) await call.print(candidate);
    }
    return { status: 0 };
  } catch {
    // A message would land in the middle of the user's line.
    return { status: 1 };
  }
}

function overview({ name, summary, commands }: Application): string {
  const spell = (command: string): string =>
    command === name || isSystemCommand(command) ? `${name} ${command}` : command;
  const rows = columns([...commands].map(([command, { summary }]) => [spell(command), summary]));
  return [
    summary ? `${name}: ${summary}` : name,
    "",
    "Commands:",
    rows,
    "",
    `"${name} COMMAND" always works, and every command has --help.`,
  ].join("\n");
}

function helpOf(command: Command): string {
  return [command.summary, command.help().trimEnd()].filter(Boolean).join("\n\n");
}
