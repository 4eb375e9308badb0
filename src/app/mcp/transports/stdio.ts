import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { type JSONRPCMessage, ReadBuffer, serializeMessage, type Transport } from "@modelcontextprotocol/client";
import { within } from "../../../run/within.js";
import { exitStatus } from "../../../system/exit-status.js";

const KEPT_LOG = 2000;
const MAX_MESSAGE_MIB = 256;
const EXIT_MS = 2000;
/** A process that the server has left behind may hold its pipes open. */
const LAST_OUTPUT_MS = 200;

/**
 * A server that sh starts. The library's own transport would take sh for the server when it sends signals, and would
 * miss the server's end for as long as a child of it lives.
 */
export class StdioTransport implements Transport {
  onclose?: () => void;
  onerror?: (error: Error) => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** The end of its stderr. That would land in the middle of the user's line, so it is kept for when the server fails. */
  log = "";
  /** How it has ended, if it has. */
  ending: string | undefined;
  private child: ChildProcessWithoutNullStreams | undefined;
  private ended: Promise<void> = Promise.resolve();
  private readonly unread = new ReadBuffer({ maxBufferSize: MAX_MESSAGE_MIB * 1024 * 1024 });

  constructor(private readonly command: string) {}

  /** The library knows a stdio transport by this and `stderr`. */
  get pid(): number | undefined {
    return this.child?.pid;
  }

  get stderr(): Readable | undefined {
    return this.child?.stderr;
  }

  async start(): Promise<void> {
    const child = spawn("/bin/sh", ["-c", this.command]);
    this.child = child;
    await once(child, "spawn");
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk) => this.read(chunk));
    child.stderr.setEncoding("utf8").on("data", (text) => (this.log = (this.log + text).slice(-KEPT_LOG)));
    const closed = once(child, "close");
    this.ended = once(child, "exit").then(async ([code, signal]) => {
      await within(LAST_OUTPUT_MS, closed);
      this.end(`has ended, with status ${exitStatus(code, signal)}`);
    });
  }

  async send(message: JSONRPCMessage): Promise<void> {
    this.child?.stdin.write(serializeMessage(message));
  }

  /** Closes its stdin, and gives it time to end. The signals follow from the guardian, which knows all its processes. */
  async close(): Promise<void> {
    this.child?.stdin.end();
    await within(EXIT_MS, this.ended);
  }

  private read(chunk: Buffer): void {
    try {
      this.unread.append(chunk);
    } catch {
      this.end(`sent a message of over ${MAX_MESSAGE_MIB} MiB`);
    }
    for (let message = this.nextMessage(); message; message = this.nextMessage()) this.onmessage?.(message);
  }

  private nextMessage(): JSONRPCMessage | null {
    for (;;) {
      try {
        return this.unread.readMessage();
      } catch (error) {
        // Some servers log JSON on stdout.
        this.onerror?.(error as Error);
      }
    }
  }

  private end(how: string): void {
    if (this.ending !== undefined) return;
    this.ending = how;
    this.onclose?.();
  }
}
