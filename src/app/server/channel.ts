import { closeSync, constants, openSync, readFileSync, readSync, unlinkSync, writeSync } from "node:fs";
import type { ByteString } from "../../base/bytes.js";
import { errorCode } from "../../base/errors.js";

export const { O_RDONLY, O_WRONLY, O_RDWR, O_NONBLOCK } = constants;

export interface Request {
  readonly isTerminal: boolean;
  readonly cwd: ByteString;
  readonly words: readonly ByteString[];
}

/** One client's line to the server: our side of shell/app/client.sh. Its pipes serve one command after another. */
export class Channel {
  private readonly reply: number;

  /** `replyPipe` is still under another name, so that no client can open it before we have. */
  constructor(
    readonly path: string,
    replyPipe: string,
  ) {
    // A pipe can be opened for writing only while it has a reader.
    const reader = openSync(replyPipe, O_RDONLY | O_NONBLOCK);
    this.reply = openSync(replyPipe, O_WRONLY | O_NONBLOCK);
    closeSync(reader);
  }

  /** "cut" is a request that was not written to its end. */
  readRequest(): Request | "missing" | "cut" {
    let text: ByteString;
    try {
      text = readFileSync(`${this.path}.request`, "latin1");
    } catch {
      return "missing";
    }
    const [terminal, cwd, ...words] = text.split("\0").slice(0, -1);
    return cwd === undefined || !text.endsWith("\0") ? "cut" : { isTerminal: terminal === "1", cwd, words };
  }

  /** Ends the wait of a client, if there is one, whose command cannot be run. */
  refuse(reason: string): void {
    this.send(`efnsh: ${reason}\ns1\n`);
  }

  /** Sends whole lines, few enough to go in one piece or not at all. */
  send(lines: ByteString): "sent" | "full" | "gone" {
    try {
      writeSync(this.reply, lines, null, "latin1");
      return "sent";
    } catch (error) {
      return errorCode(error) === "EAGAIN" ? "full" : "gone";
    }
  }

  /** Lets the next client claim it. What the last one left unread is dropped first. */
  release(mayHoldLines: boolean): void {
    if (mayHoldLines) {
      const reader = openSync(`${this.path}.reply`, O_RDONLY | O_NONBLOCK);
      try {
        readSync(reader, Buffer.allocUnsafe(1024 * 1024));
      } catch {
        // It was empty.
      }
      closeSync(reader);
    }
    try {
      unlinkSync(`${this.path}.request`);
    } catch {
      // Something else has removed it.
    }
  }
}
