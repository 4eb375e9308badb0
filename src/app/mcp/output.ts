import { once } from "node:events";
import type { Writable } from "node:stream";
import { printable, withoutControls } from "../api/names.js";
import type { Part } from "../api/parts.js";
import type { Call } from "../application.js";

/** Writes a tool's content, or a resource's. On a terminal, nothing of it is obeyed. */
export async function writeContent(blocks: readonly Part[], call: Call, isError = false): Promise<void> {
  const isShown = call.stdout.isTTY || isError;
  for (const block of blocks) {
    const { text, data, blob, mimeType = "bytes", uri } = block.resource ?? block;
    const encoded = data ?? blob;
    const bytes = typeof text !== "string" && typeof encoded === "string" ? Buffer.from(encoded, "base64") : undefined;
    const line = bytes ? `[${mimeType}, ${bytes.length} bytes; redirect stdout to keep them]` : `${text ?? uri ?? ""}`;
    const shown = isShown ? withoutControls(line) : line;
    const stream = isError ? call.stderr : call.stdout;
    await write(stream, bytes && !isShown ? bytes : shown.endsWith("\n") ? shown : `${shown}\n`, call.signal);
  }
}

export function progressLine({ progress, total, message }: Part): string {
  return `${printable(`${progress}${total === undefined ? "" : `/${total}`} ${message ?? ""}`).split("\n")[0]}\n`;
}

async function write(stream: Writable, bytes: Buffer | string, signal: AbortSignal): Promise<void> {
  if (!stream.write(bytes)) await once(stream, "drain", { signal });
}
