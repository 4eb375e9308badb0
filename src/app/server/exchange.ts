import { closeSync, openSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { type ByteString, isUtf8, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { STDOUT, type Stream } from "../../run/events.js";
import { type Channel, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY } from "./channel.js";
import { pipeStream } from "./pipe-stream.js";

/** Every pipe takes this much in one piece. Shells read a pipe byte by byte, so more is better left to `cat`. */
const ATOMIC_BYTES = process.platform === "linux" ? 2048 : 500;

/** The conversation with one client, for one command. Its steps must be taken one at a time. */
export class Exchange {
  readonly controller = new AbortController();
  /** The client may not have read all that it was sent. */
  isUnsure = false;
  private copying: { readonly stream: Stream; readonly socket: Socket } | undefined;
  private unsent: ByteString = "";
  private input: Readable | undefined;
  private readonly notices = new Map<string, string>();
  private wake: (() => void) | undefined;

  constructor(private readonly channel: Channel) {}

  /** A notice from the client. */
  hear(word: string, detail = ""): void {
    this.notices.set(word, detail);
    this.wake?.();
  }

  /** Whether the client is still there. */
  probe(): boolean {
    this.isUnsure = true;
    return this.channel.send("\n") !== "gone";
  }

  abort(): void {
    this.isUnsure = true;
    this.controller.abort(new FnshError("the command was aborted", 130));
    this.close();
    this.wake?.();
  }

  close(): void {
    this.copying?.socket.destroy();
    this.input?.destroy();
  }

  async write(stream: Stream, bytes: Buffer): Promise<void> {
    if (this.copying?.stream !== stream) {
      await this.endCopy();
      const lines = asLines(stream, bytes);
      if (lines !== undefined) return this.sendSoon(lines);
    }
    const socket = this.copying?.socket ?? (await this.startCopy(stream));
    await new Promise<void>((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve())));
  }

  async openInput(): Promise<Readable> {
    await this.endCopy();
    const descriptor = openSync(`${this.channel.path}.input`, O_RDONLY | O_NONBLOCK);
    // Before the client has opened its end, a read would find the end of the input.
    await this.ask("I", "feeding").catch((error) => {
      closeSync(descriptor);
      throw error;
    });
    this.input = pipeStream(descriptor);
    return this.input;
  }

  /** Has the client run the user's shell, and gives its status. */
  async runShell(command: ByteString | undefined): Promise<number> {
    await this.endCopy();
    if (command !== undefined) writeFileSync(`${this.channel.path}.command`, toBuffer(command));
    return Number(await this.ask(command === undefined ? "X" : "C", "ran"));
  }

  async finish(status: number): Promise<void> {
    await this.endCopy();
    // "l" is a last line, and success.
    const [, earlier, last] = (status === 0 && /^((?:.*\n)?)o([^\n]*\n)$/s.exec(this.unsent)) || [];
    if (last !== undefined) this.unsent = `${earlier}l${last}`;
    await this.send(last === undefined ? `s${status}\n` : "");
  }

  private async startCopy(stream: Stream): Promise<Socket> {
    const path = `${this.channel.path}.output`;
    // This keeps the client from finding the pipe ended. The real writer comes later, and must notice the client going.
    const keeper = openSync(path, O_RDWR | O_NONBLOCK);
    try {
      await this.ask(stream === STDOUT ? "O" : "E", "opened");
      const socket = new Socket({ fd: openSync(path, O_WRONLY | O_NONBLOCK), readable: false, writable: true });
      this.copying = { stream, socket: socket.on("error", () => this.abort()) };
      return socket;
    } finally {
      closeSync(keeper);
    }
  }

  private async endCopy(): Promise<void> {
    if (!this.copying) return;
    this.copying.socket.destroy();
    this.copying = undefined;
    await this.awaitNotice("drained");
  }

  private async ask(step: string, notice: string): Promise<string> {
    await this.send(`${step}\n`);
    return this.awaitNotice(notice);
  }

  private async awaitNotice(word: string): Promise<string> {
    for (;;) {
      this.controller.signal.throwIfAborted();
      const detail = this.notices.get(word);
      if (detail !== undefined && this.notices.delete(word)) return detail;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Waking the client costs more than all else, so lines wait a moment for the status that usually follows. */
  private async sendSoon(lines: ByteString): Promise<void> {
    if (this.unsent.length + lines.length > ATOMIC_BYTES) await this.send("");
    if (this.unsent === "") setImmediate(() => this.unsent === "" || this.send("").catch(() => {}));
    this.unsent += lines;
  }

  private async send(lines: ByteString): Promise<void> {
    this.unsent += lines;
    while (this.unsent !== "") {
      this.controller.signal.throwIfAborted();
      const outcome = this.channel.send(this.unsent);
      if (outcome === "sent") this.unsent = "";
      else if (outcome === "gone") this.abort();
      else await setTimeout(5);
    }
  }
}

/** Short, plain text as steps that the client prints by itself. */
function asLines(stream: Stream, bytes: Buffer): ByteString | undefined {
  const text = bytes.length < ATOMIC_BYTES ? bytes.toString("latin1") : undefined;
  if (text === undefined || /[\0-\b\v-\x1f\x7f]/.test(text) || !isUtf8(text)) return undefined;
  const [whole, part] = stream === STDOUT ? "op" : "ef";
  const steps = text.replace(/[^\n]*\n|[^\n]+/g, (line) => (line.endsWith("\n") ? whole + line : `${part}${line}\n`));
  return steps.length <= ATOMIC_BYTES ? steps : undefined;
}
