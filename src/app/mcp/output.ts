import { once } from "node:events";
import type { Writable } from "node:stream";
import { printable, withoutControls } from "../api/names.js";
import type { Part } from "../api/parts.js";
import type { Call } from "../application.js";

/** A block of content: its bytes if it has any, and the line that stands for it where they cannot go. */
interface Piece {
  readonly bytes?: Buffer;
  readonly line: string;
}

/** Writes a tool's content, or a resource's. On a terminal, nothing of it is obeyed. */
export async function writeContent(blocks: readonly Part[], call: Call, isError = false): Promise<void> {
  const { stdout, stderr, signal } = call;
  const pieces = blocks.map(pieceOf);
  const isShown = stdout.isTTY || isError;
  const files = isShown ? 0 : pieces.filter(({ bytes }) => bytes).length;
  // Text among the bytes would spoil the file.
  const textStream = isError || files > 0 ? stderr : stdout;
  for (const { bytes, line } of pieces) {
    const text = isShown || textStream === stderr ? withoutControls(line) : line;
    if (bytes && !isShown) await write(stdout, bytes, signal);
    else await write(textStream, text.endsWith("\n") ? text : `${text}\n`, signal);
  }
  if (files > 1) await write(stderr, `fnsh: stdout got ${files} files, one after the other\n`, signal);
}

export function progressLine({ progress, total, message }: Part): string {
  return `${printable(`${progress}${total === undefined ? "" : `/${total}`} ${message ?? ""}`).split("\n")[0]}\n`;
}

function pieceOf(block: Part): Piece {
  const { text, data, blob, mimeType = "bytes", uri } = block.resource ?? block;
  const encoded = data ?? blob;
  if (typeof text === "string" || typeof encoded !== "string") return { line: `${text ?? uri ?? ""}` };
  const bytes = Buffer.from(encoded, "base64");
  return { bytes, line: `[${mimeType}, ${bytes.length} bytes; redirect stdout to keep them]` };
}

async function write(stream: Writable, bytes: Buffer | string, signal: AbortSignal): Promise<void> {
  if (!stream.write(bytes)) await once(stream, "drain", { signal });
}
