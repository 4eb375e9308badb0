import { Client, ProtocolError, SdkError, SdkErrorCode, type Transport } from "@modelcontextprotocol/client";
import manifest from "../../../package.json" with { type: "json" };
import { FnshError } from "../../base/errors.js";
import { within } from "../../run/within.js";
import { printable } from "../api/names.js";
import type { Access } from "./access.js";
import { describeFailure, hasCode, httpStatusOf } from "./failures.js";
import { tidyLists } from "./lists.js";
import { SseTransport } from "./transports/sse.js";
import { StdioTransport } from "./transports/stdio.js";
import { StreamableTransport } from "./transports/streamable.js";

export interface SessionOptions {
  /** A URL, or a command line for sh. */
  readonly server: URL | string;
  readonly access?: Access;
  readonly timeoutMs: number;
  onToolsChanged(): void;
}

/** How a server that has only the SSE transport answers a POST to its URL. */
const NOT_STREAMABLE = [400, 404, 405];

/** One conversation with the server, from its handshake on. */
export class Session {
  /** Called once it has closed, for any reason. */
  onClose: (() => void) | undefined;
  isClosed = false;
  /** It may then have been closed, and so can no longer be asked. */
  private isKnownExpired = false;
  private client: Client | undefined;
  private transport: Transport | undefined;
  private readonly requests = new Set<Promise<unknown>>();

  constructor(private readonly options: SessionOptions) {}

  get isInUse(): boolean {
    return this.requests.size > 0;
  }

  /** How the server's process has ended, and its last words. */
  get ending(): string | undefined {
    const how = this.process?.ending;
    return how && this.withLog(`the MCP server ${how}`);
  }

  async open(): Promise<void> {
    const { server, access } = this.options;
    try {
      if (server instanceof URL) await this.openUrl(server, access?.headers ?? {});
      else await this.negotiate(() => new StdioTransport(server));
    } catch (error) {
      const how = hasCode(error, SdkErrorCode.ConnectionClosed) ? this.process?.ending : undefined;
      const reason = how ? `it ${how}` : describeFailure(error, access);
      throw new FnshError(this.withLog(`cannot connect to the MCP server: ${reason}`));
    }
  }

  async send<Answer>(request: (client: Client) => Promise<Answer>): Promise<Answer> {
    const answer = request(this.client as Client);
    this.requests.add(answer);
    return answer.finally(() => this.requests.delete(answer));
  }

  /** Whether the server turned a request away because it does not know this session. The request has then not run. */
  async hasExpired(error: unknown): Promise<boolean> {
    if (this.transport?.sessionId === undefined && !(this.transport instanceof SseTransport)) return false;
    const status = httpStatusOf(error);
    if (status !== 400 && status !== 404) return false;
    // Many servers say 400 for it. A ping tells that from a fault in the request.
    if (status === 404 || (!this.isKnownExpired && (await this.refusesPing()))) this.isKnownExpired = true;
    return this.isKnownExpired;
  }

  /** Requests that are under way may still get their answers. */
  async closeWhenUnused(): Promise<void> {
    while (this.isInUse) await Promise.allSettled(this.requests);
    await this.close();
  }

  async close(): Promise<void> {
    await this.client?.close();
  }

  private refusesPing(): Promise<boolean> {
    return this.send((client) => client.ping({ timeout: this.options.timeoutMs })).then(
      () => false,
      (refusal) => httpStatusOf(refusal) === 400 || httpStatusOf(refusal) === 404,
    );
  }

  private get process(): StdioTransport | undefined {
    return this.transport instanceof StdioTransport ? this.transport : undefined;
  }

  private async openUrl(url: URL, headers: Access["headers"]): Promise<void> {
    try {
      await this.negotiate(() => new StreamableTransport(url, headers));
    } catch (error) {
      if (!NOT_STREAMABLE.includes(httpStatusOf(error) ?? 0)) throw error;
      const older = new SseTransport(url, headers);
      await this.connect(older, "legacy").catch((olderError) => {
        throw older.hasStarted || [401, 403].includes(httpStatusOf(olderError) ?? 0) ? olderError : error;
      });
    }
  }

  /** Starts with the handshake of 2025, which nearly all servers know. Some would end if asked first which revision they speak. */
  private async negotiate(makeTransport: () => Transport): Promise<void> {
    await this.connect(makeTransport(), "legacy").catch((error) => {
      if (!(error instanceof ProtocolError) && httpStatusOf(error) !== 400) throw error;
      return this.connect(makeTransport(), "auto");
    });
  }

  private async connect(transport: Transport, mode: "legacy" | "auto"): Promise<void> {
    const { timeoutMs, onToolsChanged } = this.options;
    const tools = { autoRefresh: false, debounceMs: 0, onChanged: onToolsChanged };
    const client = new Client(
      { name: "fnsh", version: manifest.version },
      { versionNegotiation: { mode }, listMaxPages: 10_000, listChanged: { tools } },
    );
    this.transport = transport;
    tidyLists(transport);
    try {
      const connected = client.connect(transport, { timeout: timeoutMs });
      // The library times only requests, and not the opening of a stream or a notification.
      if (!(await within(timeoutMs, Promise.allSettled([connected]))))
        throw new SdkError(SdkErrorCode.RequestTimeout, "Request timed out");
      await connected;
    } catch (error) {
      await transport.close();
      throw error;
    }
    this.client = client;
    client.onclose = (): void => {
      this.isClosed = true;
      this.onClose?.();
    };
  }

  private withLog(text: string): string {
    const log = printable(this.process?.log);
    return log ? `${text}; it last said:\n${log}` : text;
  }
}
