import { closeSync } from "node:fs";
import { Socket } from "node:net";
import { fromText } from "../../base/bytes.js";
import { describeError, errorCode } from "../../base/errors.js";
import type { Child, Command, Processes } from "../processes.js";
import { Strings } from "./strings.js";
import type { SystemCalls } from "./system-calls.js";

export function processesThrough(calls: SystemCalls): Processes {
  return { calls, spawn: (command) => spawnWithStreams(calls, command) };
}

function spawnWithStreams(calls: SystemCalls, command: Command): Child {
  const streams = { input: [] as Socket[], output: [] as Socket[] };
  const childsEnds: number[] = [];
  const { promise: exit, resolve } = withResolver<Awaited<Child["exit"]>>();
  let pid: number | undefined;
  try {
    const stdio = command.stdio.map((entry) => {
      if (entry !== "input" && entry !== "output") return entry === "ignore" ? undefined : entry;
      const isInput = entry === "input";
      const { reader, writer } = calls.makePipe(isInput ? "writer" : "reader");
      streams[entry].push(new Socket({ fd: isInput ? writer : reader, readable: !isInput, writable: isInput }));
      childsEnds.push(isInput ? reader : writer);
      return childsEnds.at(-1);
    });
    pid = start(calls, command, stdio, (status) => {
      for (const input of streams.input) input.destroy();
      resolve({ status });
    });
  } catch (error) {
    for (const stream of [...streams.input, ...streams.output]) stream.destroy();
    resolve({ status: 127, problem: `${command.words[0]}: ${describeError(error)}` });
  } finally {
    childsEnds.forEach(closeSync);
  }
  return { pid, inputs: streams.input, outputs: streams.output, exit, unref: () => calls.unref(pid ?? 0) };
}

function start(
  calls: SystemCalls,
  command: Command,
  stdio: (number | undefined)[],
  onExit: (status: number) => void,
): number {
  const { words, argv0 = words[0] } = command;
  const leads = command.hasOwnSession ? "session" : undefined;
  const [argv, environment] = [new Strings(), new Strings()];
  for (const word of [argv0, ...words.slice(1)]) argv.add(fromText(word));
  for (const [name, value] of Object.entries(command.environment))
    if (value !== undefined) environment.add(fromText(`${name}=${value}`));
  try {
    return calls.spawn({ program: words[0], argv, environment, stdio, leads }, onExit);
  } catch (error) {
    if (errorCode(error) !== "ENOEXEC" || words[0] === "/bin/sh") throw error;
    // A script with no #! line, which execvp would have given to sh.
    return start(
      calls,
      { ...command, words: ["/bin/sh", "-c", 'exec "$0" "$@"', ...words], argv0: undefined },
      stdio,
      onExit,
    );
  }
}

function withResolver<Value>(): { promise: Promise<Value>; resolve: (value: Value) => void } {
  let resolve: (value: Value) => void = () => {};
  const promise = new Promise<Value>((settle) => (resolve = settle));
  return { promise, resolve };
}
