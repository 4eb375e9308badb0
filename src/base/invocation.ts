import { readFileSync } from "node:fs";
import { type ByteString, fromText, toText } from "./bytes.js";
import { UsageError } from "./errors.js";
import { inherited } from "./inherited.js";
import { IS_WINDOWS } from "./windows.js";

const REPLACEMENT = "\ufffd";

/** Our arguments as the bytes that they were. Node turns what is not UTF-8 into U+FFFD, but Linux or the head has them. */
export function exactArguments(args: readonly string[]): ByteString[] {
  // Windows passes text, and not bytes.
  if (IS_WINDOWS || !args.some((arg) => arg.includes(REPLACEMENT))) return args.map(fromText);
  const exact = readOwn("cmdline")?.slice(-args.length);
  if (exact?.length === args.length) return exact;
  const told = (inherited()?.doubtfulArguments ?? []).filter((arg) => toText(arg).includes(REPLACEMENT));
  if (told.length !== args.filter((arg) => arg.includes(REPLACEMENT)).length) {
    throw new UsageError(
      "an argument may hold bytes that are not UTF-8, which this system does not pass to fnsh: give it on stdin",
    );
  }
  return args.map((arg) => (arg.includes(REPLACEMENT) ? (told.shift() as ByteString) : fromText(arg)));
}

/** The environment, with its values as the bytes that they were where the system can tell. */
export function readEnvironment(): Map<string, ByteString> {
  const saved = inherited()?.environment;
  if (saved) return new Map(saved);
  const entries = Object.entries(process.env as Record<string, string>);
  const exact = entries.some(([, value]) => value.includes(REPLACEMENT)) ? readOwn("environ") : undefined;
  if (!exact) return new Map(entries.map(([name, value]) => [fromText(name), fromText(value)]));
  // The kernel's copy still has the variables that we have removed.
  return new Map([...splitEntries(exact)].filter(([name]) => toText(name) in process.env));
}

/** Reads entries of the form NAME=VALUE. */
export function splitEntries(entries: readonly ByteString[]): Map<string, ByteString> {
  const named = entries.filter((entry) => entry.indexOf("=") > 0);
  return new Map(named.map((entry) => [entry.slice(0, entry.indexOf("=")), entry.slice(entry.indexOf("=") + 1)]));
}

function readOwn(list: "cmdline" | "environ"): ByteString[] | undefined {
  try {
    return readFileSync(`/proc/self/${list}`, "latin1").split("\0").slice(0, -1);
  } catch {
    return undefined;
  }
}
