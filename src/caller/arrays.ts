import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";

const QUOTED_OR_SPACE = /"[^"\\]*(?:\\.[^"\\]*)*"|\$'[^'\\]*(?:\\.[^'\\]*)*'|'[^']*'|\\.| /gs;
const ELEMENTS_AT_ONCE = 500;

/** Respells an array's declaration. bash takes quadratic time over a long line, and zsh over the words of one parse. */
export function breakUpArray(declaration: ByteString, name: string): ByteString {
  const start = declaration.indexOf("=(");
  if (start < 0 || declaration.length < 10 * ELEMENTS_AT_ONCE || !declaration.endsWith(")")) return declaration;
  const elements = declaration
    .slice(start + 2, -1)
    .replace(QUOTED_OR_SPACE, (token) => (token === " " ? "\0" : token))
    .split("\0");
  if (declaration.startsWith("declare") || /^\w+ -\w*r/.test(declaration))
    return `${declaration.slice(0, start)}=(${elements.join("\n")})`;
  const lines = [`${declaration.slice(0, start)}=()`];
  for (let at = 0; at < elements.length; at += ELEMENTS_AT_ONCE) {
    lines.push(`eval ${singleQuote(`${name}+=(${elements.slice(at, at + ELEMENTS_AT_ONCE).join(" ")})`)}`);
  }
  return lines.join("\n");
}
