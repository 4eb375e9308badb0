import { once } from "node:events";
import type { Response } from "../api/http.js";
import { isJsonType } from "../api/json.js";
import type { Call } from "../application.js";

const NEWLINE = 10;
const DEEPEST_INDENT = 100;

/** On a terminal, and between pages, the last line is ended. Otherwise a pipe gets the server's bytes alone. */
export async function writeResponse(response: Response, { stdout, signal }: Call, isPage: boolean): Promise<void> {
  const type = response.headers["content-type"] ?? "";
  const indent = stdout.isTTY && isJsonType(type) ? jsonIndenter() : undefined;
  let last = NEWLINE;
  for await (const chunk of response.chunks) {
    const bytes = indent ? Buffer.from(indent(chunk.toString("latin1")), "latin1") : chunk;
    last = bytes.at(-1) ?? last;
    if (!stdout.write(bytes)) await once(stdout, "drain", { signal });
  }
  const isText = isJsonType(type) || /^text\/|xml/.test(type);
  if (last !== NEWLINE && (stdout.isTTY || (isPage && isText))) stdout.write("\n");
}

/** Changes only the white space, a chunk at a time, so numbers, escapes and the order of keys are kept. */
function jsonIndenter(): (chunk: string) => string {
  let depth = 0;
  let inString = false;
  let isEscaped = false;
  let justOpened = false;
  const newline = (): string => `\n${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}`;
  const convert = (character: string): string => {
    if (inString) {
      inString = isEscaped || character !== '"';
      isEscaped = !isEscaped && character === "\\";
      return character;
    }
    if (" \t\r\n".includes(character)) return depth === 0 ? character : "";
    const wasOpened = justOpened;
    justOpened = "[{".includes(character);
    if ("]}".includes(character) && depth > 0) {
      depth--;
      return wasOpened ? character : newline() + character;
    }
    const before = wasOpened ? newline() : "";
    if (justOpened) depth++;
    inString = character === '"';
    if (depth === 0) return character;
    return before + character + (character === "," ? newline() : character === ":" ? " " : "");
  };
  return (chunk) => Array.from(chunk, convert).join("");
}
