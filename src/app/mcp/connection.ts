import type { Client, Tool } from "@modelcontextprotocol/client";
import { FnshError } from "../../base/errors.js";
import { describeFailure } from "./failures.js";
import { Session, type SessionOptions } from "./session.js";

export interface ConnectionOptions extends Omit<SessionOptions, "onToolsChanged"> {
  onTools(tools: readonly Tool[]): void;
  /** The server's process has gone. There is a message unless a caller is being told. */
  onEnd(message: string | undefined): void;
}

/** The way to one server, through as many sessions as it takes. A process is never started again: it would have lost its state. */
export class Connection {
  private session: Session | undefined;
  private opening: Promise<Session> | undefined;
  private hasTools = false;

  constructor(private readonly options: ConnectionOptions) {}

  get timeoutMs(): number {
    return this.options.timeoutMs;
  }

  /** Sends a request. It is repeated only if an expired session kept it from running, and only once. */
  async ask<Answer>(request: (client: Client) => Promise<Answer>, mayRepeat = true): Promise<Answer> {
    const session = await this.currentSession();
    try {
      return await session.send(request);
    } catch (error) {
      if (await session.hasExpired(error)) {
        this.retire(session);
        if (mayRepeat) return this.ask(request, false);
      }
      throw new FnshError(session.ending ?? describeFailure(error, this.options.access));
    }
  }

  async loadTools(): Promise<void> {
    await this.ask((client) => this.listTools(client));
  }

  async close(): Promise<void> {
    if (this.session) this.session.onClose = undefined;
    await this.session?.close();
  }

  private async currentSession(): Promise<Session> {
    if (this.session?.ending) throw new FnshError(this.session.ending);
    if (this.session && !this.session.isClosed) return this.session;
    this.opening ??= this.open().finally(() => (this.opening = undefined));
    return this.opening;
  }

  private async open(): Promise<Session> {
    // The tools that we know stay, should the new list not come.
    const reloadTools = (): Promise<void> => session.send((client) => this.listTools(client)).catch(() => {});
    const session = new Session({ ...this.options, onToolsChanged: reloadTools });
    await session.open();
    // A server that has forgotten us may have been upgraded.
    if (this.hasTools) await reloadTools();
    session.onClose = (): void => {
      if (session.ending) this.options.onEnd(session.isInUse ? undefined : session.ending);
    };
    this.session = session;
    return session;
  }

  private retire(session: Session): void {
    if (this.session !== session) return;
    this.session = undefined;
    session.closeWhenUnused();
  }

  private async listTools(client: Client): Promise<void> {
    const { tools } = await client.listTools(undefined, { timeout: this.timeoutMs, cacheMode: "refresh" });
    this.hasTools = true;
    this.options.onTools(tools);
  }
}
