import { describeError, FnshError } from "../../base/errors.js";
import type { Application, Call, Command } from "../application.js";
import type { AppDefinition, CommandDefinition } from "../definition.js";
import { asCommand, redirectConsole } from "./console.js";
import { describeOptions, parseCommandLine } from "./options.js";

const OURS = ["save", "restore", "experiment"];

/** The application that a module's definition describes, with its first state. */
export async function moduleApplication(definition: AppDefinition): Promise<Application> {
  redirectConsole();
  const saved: unknown[] = [];
  let state = await definition.state?.();
  const commands = new Map(
    Object.entries(definition.commands).map(([name, command]) => [name, commandOf(name, command, () => state)]),
  );
  const clash = definition.state && OURS.find((name) => commands.has(name));
  if (clash) throw new FnshError(`the command "${clash}" is fnsh's own: give it another name`);
  const states = {
    async save(): Promise<void> {
      saved.push(definition.copy ? await definition.copy(state) : clone(state));
    },
    async restore(): Promise<void> {
      state = saved.pop();
    },
  };
  return { name: definition.name, summary: definition.summary, commands, states: definition.state && states };
}

function commandOf(name: string, definition: CommandDefinition<unknown>, state: () => unknown): Command {
  if (typeof definition?.run !== "function") throw new FnshError(`the command "${name}" has no run function`);
  const { summary = "", usage = "[ARG…]", options = {} } = definition;
  const hasOptions = Object.keys(options).length > 0;
  return {
    summary,
    help: () =>
      `Usage: ${name} ${hasOptions ? "[OPTION…] " : ""}${usage}${hasOptions ? `\n\nOptions:\n${describeOptions(options)}` : ""}`,
    async run(words, call) {
      const result = await asCommand(call, () =>
        definition.run(contextOf(call, { state: state(), ...parseCommandLine(words, options) })),
      );
      return Number.isInteger(result) ? statusOf(result as number) : 0;
    },
    async complete(args, word, { cwd }) {
      if (word.startsWith("-") && !args.includes("--"))
        return [...Object.keys(options), "help"].map((option) => `--${option}`);
      return (await definition.complete?.({ state: state(), args, word, cwd })) ?? [];
    },
  };
}

/** Plain properties, so that the context can be spread, but getters for the streams, which are made on demand. */
function contextOf<Extra>(call: Call, extra: Extra): Call & Extra {
  return {
    ...extra,
    cwd: call.cwd,
    signal: call.signal,
    print: call.print,
    get stdin() {
      return call.stdin;
    },
    get stdout() {
      return call.stdout;
    },
    get stderr() {
      return call.stderr;
    },
  };
}

/** A failure must not wrap round to 0. */
function statusOf(result: number): number {
  return result >= 0 && result <= 255 ? result : 255;
}

function clone(state: unknown): unknown {
  try {
    const copy = structuredClone(state);
    const lost = findLostClass(state, copy);
    if (lost === undefined) return copy;
    throw new Error(`an instance of ${lost} would lose its class`);
  } catch (error) {
    throw new FnshError(
      `cannot copy the state (${describeError(error).replace(/\.$/, "")}): give defineApp a copy function`,
    );
  }
}

/** structuredClone turns an instance of a class into a plain object, without a word. */
function findLostClass(state: unknown, copy: unknown): string | undefined {
  const seen = new Set<object>();
  const pending: [unknown, unknown][] = [[state, copy]];
  const inside = (value: object): unknown[] =>
    value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : Object.values(value);
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [original, copied] = pair as [object, object];
    if (typeof original !== "object" || original === null || seen.has(original)) continue;
    seen.add(original);
    const prototype = Object.getPrototypeOf(original);
    if (prototype !== null && prototype !== Object.getPrototypeOf(copied))
      return prototype.constructor?.name ?? "a class";
    if (ArrayBuffer.isView(original)) continue;
    const copies = inside(copied);
    inside(original).forEach(
      (value, position) => void (typeof value === "object" && pending.push([value, copies[position]])),
    );
  }
  return undefined;
}
