import { readFileSync } from "node:fs";
import { type ByteString, fromText } from "./bytes.js";
import { UsageError } from "./errors.js";

const REPLACEMENT = "\ufffd";

/** Our arguments as the bytes that they were. Node turns what is not UTF-8 into U+FFFD, but Linux still has them. */
export function exactArguments(args: readonly string[]): ByteString[] {
  if (!args.some((arg) => arg.includes(REPLACEMENT))) return args.map(fromText);
  const exact = readOwn("cmdline")?.slice(-args.length);
  if (exact?.length === args.length) return exact;
  throw new UsageError(
    "an argument may hold bytes that are not UTF-8, which this system does not pass to fnsh: give it on stdin",
  );
}

/** The environment, with its values as the bytes that they were where the system can tell. */
export function readEnvironment(): Map<string, ByteString> {
  const entries = Object.entries(process.env as Record<string, string>);
  const exact = entries.some(([, value]) => value.includes(REPLACEMENT)) ? readOwn("environ") : undefined;
  if (!exact) return new Map(entries.map(([name, value]) => [fromText(name), fromText(value)]));
  return new Map(exact.map((entry) => [entry.slice(0, entry.indexOf("=")), entry.slice(entry.indexOf("=") + 1)]));
}

function readOwn(list: "cmdline" | "environ"): ByteString[] | undefined {
  try {
    return readFileSync(`/proc/self/${list}`, "latin1").split("\0").slice(0, -1);
  } catch {
    return undefined;
  }
}
