import { readFileSync } from "node:fs";
import { describeError, UsageError } from "../../base/errors.js";
import { kebabCase } from "./names.js";
import { decodeText } from "./sources.js";

export function variableName(prefix: string, scheme: string): string {
  const [application, own] = [prefix, scheme].map((text) => kebabCase(text).toUpperCase().replaceAll("-", "_"));
  return (own.startsWith(`${application}_`) ? own : `${application}_${own}`).replace(/^\d/, "_$&");
}

export function readCredentials(file: string): Map<string, string> {
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${describeError(error)}`);
  }
  const values = new Map<string, string>();
  for (const [index, line] of text
    .split("\n")
    .map((each) => each.trim())
    .entries()) {
    if (line === "" || line.startsWith("#")) continue;
    const [, name, value] = /^(?:export\s+)?([\w.-]+)\s*=\s*(.*)$/.exec(line) ?? [];
    // The line itself may be a secret, so it is not shown.
    if (name === undefined) throw new UsageError(`${file}, line ${index + 1}: expected NAME=VALUE`);
    values.set(name, /^(["'])(.*?)\1(?:\s+#.*)?$/.exec(value)?.[2] ?? value.replace(/\s+#.*/, ""));
  }
  return values;
}
