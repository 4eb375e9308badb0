import { type ByteString, toText } from "../base/bytes.js";
import { inherit } from "../base/inherited.js";
import { readEnvironment, splitEntries } from "../base/invocation.js";

const PREFIX = "__fnsh_head_";
/** Those that a program can do without. QUIT is told by name. */
const MASKED_SIGNALS = "HUP INT TERM USR1 USR2 ALRM PIPE TSTP TTIN TTOU XCPU XFSZ VTALRM WINCH".split(" ");
/** Node ignores the first two itself. A handler for the others would make a read or write of the terminal spin. */
const UNHANDLED_SIGNALS = ["PIPE", "XFSZ", "TTIN", "TTOU"];

/** Takes what shell/head.sh has told us out of the environment, and puts back what it and Node have changed. */
export async function takeOverFromHead(): Promise<void> {
  const { [`${PREFIX}mask`]: mask, [`${PREFIX}ignored`]: named = "", [`${PREFIX}arguments`]: hex = "" } = process.env;
  if (mask === undefined) return;
  const environment = restoreEnvironment();
  const ignoredSignals = [...(await signalsIn(Number(mask))), ...named.split(" ").filter(Boolean)];
  const doubtfulArguments = Buffer.from(hex, "hex").toString("latin1").split("\0").slice(0, -1);
  inherit({ ignoredSignals, environment, doubtfulArguments });
  ignore(ignoredSignals.filter((name) => !UNHANDLED_SIGNALS.includes(name)).map((name) => `SIG${name}`));
}

/** Gives the environment's exact bytes, if the head had to save them. */
function restoreEnvironment(): Map<string, ByteString> | undefined {
  const { env } = process;
  const saved = savedEnvironment();
  const options = env[`${PREFIX}options`];
  // As sh, bash has added an option that would change every bash below us.
  if (env.SHELLOPTS && options) env.SHELLOPTS = options.replace(/:posix\b/, "");
  for (const name of Object.keys(env)) if (name.startsWith(PREFIX) || (saved && !saved.has(name))) delete env[name];
  for (const [name, value] of saved ?? []) env[toText(name)] = toText(value);
  return saved;
}

function savedEnvironment(): Map<string, ByteString> | undefined {
  if (!["entry1", "base641", "partial"].some((name) => process.env[PREFIX + name])) return undefined;
  const told = readEnvironment();
  const series = (name: string): ByteString[] => {
    const values: ByteString[] = [];
    while (told.has(`${PREFIX}${name}${values.length + 1}`))
      values.push(told.get(`${PREFIX}${name}${values.length + 1}`) as ByteString);
    return values;
  };
  const decoded = Buffer.from(series("base64").join(""), "base64").toString("latin1");
  const partial = told.get(`${PREFIX}partial`);
  const unsaved = new RegExp(`^(?!${PREFIX}|${partial})`);
  const kept = partial ? [...told].map((entry) => entry.join("=")).filter((entry) => unsaved.test(entry)) : [];
  return splitEntries([...kept, ...series("entry"), ...decoded.split("\0")]);
}

async function signalsIn(mask: number): Promise<string[]> {
  if (mask === 0) return [];
  const { signals } = (await import("node:os")).constants;
  return MASKED_SIGNALS.filter((name) => mask & (1 << (signals[`SIG${name}` as NodeJS.Signals] - 1)));
}

/** Node cannot ignore a signal, so each gets a handler that does nothing, and no command may add another. */
function ignore(signals: readonly string[]): void {
  if (signals.length === 0) return;
  for (const signal of signals) process.on(signal, () => {});
  process.on("newListener", (event: string, listener) => {
    // Whoever listens for TSTP looks for itself whether that is ignored.
    if (signals.includes(event) && event !== "SIGTSTP") queueMicrotask(() => process.off(event, listener));
  });
}
