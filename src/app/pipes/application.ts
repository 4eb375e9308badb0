import { spawn } from "node:child_process";
import { constants, openSync } from "node:fs";
import { Socket } from "node:net";
import { basename } from "node:path";
import { quoteWords } from "../../argv/quote.js";
import { toBuffer } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { fromExactText } from "../../base/exact-text.js";
import { exitStatus } from "../../system/exit-status.js";
import { type Application, type Call, type Command, PLAIN_NAME } from "../application.js";
import { makePipes } from "../server/channels.js";
import { Answer } from "./answer.js";
import { responsesOn } from "./responses.js";

export interface PipesOptions {
  /** A command line for sh. */
  readonly program: string;
  readonly commands: readonly string[];
  readonly name?: string;
  readonly folder: string;
  readonly onExit: (status: number) => void;
}

const INTERPRETER = /^(?:(?:ba|da|k|z)?sh|env|exec|node|perl|python[\d.]*|ruby|java|lua|php|tclsh)$/;

/** Serves a program that reads a line from the pipe $COMMANDS and answers on the pipe $RESPONSES, one command at a time. */
export function pipesApplication({
  program,
  commands,
  name = nameOf(program),
  folder,
  onExit,
}: PipesOptions): Application {
  const [COMMANDS, RESPONSES] = [`${folder}/program.commands`, `${folder}/program.responses`];
  makePipes([COMMANDS, RESPONSES]);
  spawn("/bin/sh", ["-c", program], {
    env: { ...process.env, COMMANDS, RESPONSES },
    stdio: ["ignore", "inherit", "inherit"],
  }).on("exit", (code, signal) => onExit(exitStatus(code, signal)));
  // Held open, the pipe neither ends nor loses a line, whether the program reopens it for each command or not.
  const requests = new Socket({
    fd: openSync(COMMANDS, constants.O_RDWR | constants.O_NONBLOCK),
    readable: false,
    writable: true,
  });
  const nextResponse = responsesOn(RESPONSES);

  let turn: Promise<unknown> = Promise.resolve();
  const ask = async (words: readonly string[], call: Call, evenIfAborted = false): Promise<void> => {
    if (words.some((word) => word.includes("\n")))
      throw new UsageError("an argument holds a line break, and the program reads one line");
    const line = toBuffer(`${quoteWords(words.map(fromExactText))}\n`);
    const asked = turn.then(async () => {
      if (call.signal.aborted && !evenIfAborted) return undefined;
      const response = nextResponse();
      requests.write(line);
      const answer = new Answer(call);
      for await (const chunk of await response) answer.add(chunk);
      return answer;
    });
    turn = asked.catch(() => {});
    await (await asked)?.end();
  };
  const commandOf = (command: string): Command => ({
    summary: "",
    help: () => `Usage: ${command} [ARG…]\n\nSends its words to: ${program}`,
    run: (args, call) => ask([command, ...args], call).then(() => 0),
    complete: async () => [],
  });
  const savesStates = commands.includes("save") && commands.includes("restore");
  return {
    name,
    commands: new Map(commands.map((command) => [command, commandOf(command)])),
    states: savesStates
      ? { save: (call) => ask(["save"], call, true), restore: (call) => ask(["restore"], call, true) }
      : undefined,
  };
}

/** The first word that is neither an interpreter nor an option, less its folder and extension. */
function nameOf(program: string): string {
  const names = program.split(/\s+/).map((word) => basename(word).replace(/\.\w+$/, ""));
  return names.find((name) => PLAIN_NAME.test(name) && !INTERPRETER.test(name)) ?? "app";
}
