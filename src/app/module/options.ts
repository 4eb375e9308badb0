import { parseArgs } from "node:util";
import { columns, spellOption } from "../../argv/usage.js";
import { describeError, UsageError } from "../../base/errors.js";
import type { OptionDefinition } from "../definition.js";

type Definitions = Readonly<Record<string, OptionDefinition>>;

/** Options may stand anywhere before a `--`. */
export function parseCommandLine(
  words: readonly string[],
  definitions: Definitions,
): { args: string[]; options: Record<string, unknown> } {
  const entries = Object.entries(definitions);
  const options = Object.fromEntries(
    entries.map(([name, { type, short, multiple = false }]) => [
      name,
      { type: type === "boolean" ? type : ("string" as const), multiple, ...(short && { short }) },
    ]),
  );
  // A negative number is no option, so it is hidden behind a NUL, which no word can hold.
  const hidden = words.map((word) =>
    /^-\.?\d/.test(word) && !entries.some(([, { short }]) => short === word[1]) ? `\0${word}` : word,
  );
  const reveal = (word: string): string => word.replace(/^\0/, "");
  let parsed: { values: Record<string, unknown>; positionals: string[] };
  try {
    parsed = parseArgs({ args: hidden, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${describeError(error).split(/\.?\n|\. To/)[0]}; see --help`);
  }
  const values = entries.map(([name, { type, multiple, default: fallback }]) => {
    const convert = (value: unknown): unknown =>
      typeof value !== "string" ? value : type === "number" ? toNumber(name, reveal(value)) : reveal(value);
    const given = parsed.values[name];
    if (given === undefined)
      return [name, structuredClone(fallback) ?? (multiple ? [] : type === "boolean" ? false : undefined)];
    return [name, Array.isArray(given) ? given.map(convert) : convert(given)];
  });
  return { args: parsed.positionals.map(reveal), options: Object.fromEntries(values) };
}

export function describeOptions(definitions: Definitions): string {
  return columns(
    Object.entries(definitions).map(([name, { type, short, summary = "", default: fallback }]) => [
      spellOption({ name, short, value: type === "boolean" ? undefined : type === "number" ? "N" : "TEXT" }),
      `${summary}${fallback === undefined ? "" : ` (${fallback} by default)`}`.trim(),
    ]),
  );
}

function toNumber(name: string, text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new UsageError(`--${name} expects a number, got ${JSON.stringify(text)}`);
  return Number(text);
}
