import { readFileSync } from "node:fs";
import { describeError, UsageError } from "../../base/errors.js";
import { kebabCase } from "./names.js";
import { decodeText } from "./sources.js";

export function variableName(prefix: string, scheme: string): string {
  const [application, own] = [prefix, scheme].map((text) => kebabCase(text).toUpperCase().replaceAll("-", "_"));
  return (own.startsWith(`${application}_`) ? own : `${application}_${own}`).replace(/^\d/, "_$&");
}

export function readCredentials(file: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const { text, number } of readLines(file)) {
    const [, name, value] = /^(?:export\s+)?([\w.-]+)\s*=\s*(.*)$/.exec(text) ?? [];
    // The line itself may be a secret, so it is not shown.
    if (name === undefined) throw new UsageError(`${file}, line ${number}: expected NAME=VALUE`);
    values.set(name, /^(["'])(.*?)\1(?:\s+#.*)?$/.exec(value)?.[2] ?? value.replace(/\s+#.*/, ""));
  }
  return values;
}

/** The lines of a file that are neither empty nor a comment. */
export function readLines(file: string): { text: string; number: number }[] {
  // The application has a process of its own. Node passes on only descriptors from 16 up, such as those of bash's <(…).
  if (/^\/(?:dev\/stdin|(?:dev|proc\/self)\/fd\/(?:\d|1[0-5]))$/.test(file))
    throw new UsageError(`${file} is open only in your shell; use a file or a variable`);
  try {
    return decodeText(readFileSync(file))
      .split("\n")
      .map((line, index) => ({ text: line.trim(), number: index + 1 }))
      .filter(({ text }) => text !== "" && !text.startsWith("#"));
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${describeError(error)}`);
  }
}
