import { quoteWord } from "../../argv/targets/posix.js";
import { type ByteString, isUtf8, toText } from "../../base/bytes.js";

/**
 * What to give `spawn` so that a program gets exactly these words and this environment. Node can pass on only
 * UTF-8, so any other bytes go by way of a shell, as escapes.
 */
export function exactCommand(words: readonly ByteString[], environment: ReadonlyMap<string, ByteString>): string[] {
  const exports = [...environment].filter(([name, value]) => !isUtf8(value) && /^[A-Za-z_]\w*$/.test(name));
  if (exports.length === 0 && words.every(isUtf8)) return words.map(toText);
  // The shell's own parameters carry the words that need no escapes, since one argument has a limit of its own.
  const line = words.map((word, position) => (isUtf8(word) ? `"\${${position + 1}}"` : quoteWord(word, false)));
  const assignments = exports.map(([name, value]) => `export ${name}=${quoteWord(value, false)}; `);
  return [
    "/bin/sh",
    "-c",
    toText(`${assignments.join("")}exec ${line.join(" ")}`),
    "fnsh",
    ...words.map((word) => (isUtf8(word) ? toText(word) : "")),
  ];
}
