import {
  Client,
  ProtocolError,
  SdkHttpError,
  StreamableHTTPClientTransport,
  type Tool,
  type Transport,
} from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import manifest from "../../../package.json" with { type: "json" };
import { describeError, FnshError } from "../../base/errors.js";
import { printable } from "../api/names.js";

const KEPT_LOG = 2000;
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

export interface Link {
  /** A URL, or a command line for sh. */
  readonly server: URL | string;
  readonly token?: string;
  readonly timeoutMs: number;
  onTools(tools: readonly Tool[]): void;
  /** The server has gone, and this says how. */
  onEnd(message: string): void;
}

/**
 * Starts with the handshake of 2025, which nearly all servers know. Asking first which revision a server speaks would
 * start each one twice.
 */
export async function connect(link: Link): Promise<Client> {
  let log = "";
  const withLog = (text: string): string => printable(`${text}${log.trim() ? `; it last said:\n${log}` : ""}`);
  const attempt = async (mode: "legacy" | "auto"): Promise<Client> => {
    const client = new Client(
      { name: "fnsh", version: manifest.version },
      {
        versionNegotiation: { mode },
        listMaxPages: 10_000,
        listChanged: { tools: { debounceMs: 0, onChanged: (_, tools) => tools && link.onTools(tools) } },
      },
    );
    const transport = transportFor(link, (text) => (log = (log + text).slice(-KEPT_LOG)));
    await client.connect(transport, { timeout: link.timeoutMs }).catch(async (error) => {
      await client.close();
      throw error;
    });
    client.onclose = () => link.onEnd(withLog("the MCP server has ended"));
    return client;
  };
  try {
    return await attempt("legacy").catch((error) => {
      if (error instanceof ProtocolError || httpStatusOf(error) === 400) return attempt("auto");
      throw error;
    });
  } catch (error) {
    throw new FnshError(withLog(`cannot connect to the MCP server: ${describeFailure(error)}`));
  }
}

export function describeFailure(error: unknown): string {
  const { cause, message = "" } = error as Error;
  const advice = /timed out/i.test(message) ? "; see --timeout" : "";
  const status = httpStatusOf(error);
  return printable(status ? `HTTP ${status}` : `${cause ? describeError(cause) : message}${advice}`);
}

function httpStatusOf(error: unknown): number | undefined {
  return error instanceof SdkHttpError ? error.status : undefined;
}

/** A server's log would land in the middle of the user's line, so it is kept for when the server fails. */
function transportFor({ server, token }: Link, onLog: (text: string) => void): Transport {
  if (server instanceof URL) {
    // fetch drops this header when a redirect leaves the origin.
    const headers = token ? { authorization: `Bearer ${token.replace(/^Bearer /i, "")}` } : undefined;
    return new StreamableHTTPClientTransport(server, { requestInit: { headers } });
  }
  const transport = new StdioClientTransport({
    command: "/bin/sh",
    args: ["-c", server],
    env: process.env as Record<string, string>,
    stderr: "pipe",
    maxBufferSize: MAX_MESSAGE_BYTES,
  });
  transport.stderr?.on("data", (chunk) => onLog(`${chunk}`));
  return transport;
}
