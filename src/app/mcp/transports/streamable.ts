import {
  INTERNAL_ERROR,
  isJSONRPCNotification,
  isJSONRPCRequest,
  isJSONRPCResponse,
  type JSONRPCMessage,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import { within } from "../../../run/within.js";
import { CLOSED_EARLY } from "../../api/http.js";
import { fetchWithoutTimeout } from "./fetch.js";

type SendOptions = Parameters<StreamableHTTPClientTransport["send"]>[1];

const DELETE_MS = 2000;

/** Streamable HTTP. The library's own leaves a request waiting after its stream has ended, and never ends a session. */
export class StreamableTransport extends StreamableHTTPClientTransport {
  private closing: Promise<void> | undefined;
  /** By the id of the request. */
  private readonly streams = new Map<unknown, AbortController>();

  constructor(
    private readonly url: URL,
    headers: Readonly<Record<string, string>>,
  ) {
    super(url, { requestInit: { headers }, fetch: fetchWithoutTimeout });
    // The library calls a handler that it finds here before its own.
    this.onmessage = (message): unknown => isJSONRPCResponse(message) && this.streams.delete(message.id);
  }

  override async send(message: JSONRPCMessage | JSONRPCMessage[], options?: SendOptions): Promise<void> {
    if (!isJSONRPCRequest(message) || options?.onRequestStreamEnd) {
      // A server need not close the stream of a cancelled request, and nothing else would.
      const isCancellation = isJSONRPCNotification(message) && message.method === "notifications/cancelled";
      return super.send(message, options).finally(() => isCancellation && this.drop(message.params?.requestId));
    }
    const { id } = message;
    const stream = new AbortController();
    // The library drops an answer to a request that has had one. It has tried to resume the stream by now.
    const onRequestStreamEnd = (): void => {
      const error = { code: INTERNAL_ERROR, message: `${this.url.origin}: ${CLOSED_EARLY}` };
      this.onmessage?.({ jsonrpc: "2.0", id, error });
    };
    if (!options?.requestSignal) this.streams.set(id, stream);
    const requestSignal = options?.requestSignal ?? stream.signal;
    await super.send(message, { ...options, requestSignal, onRequestStreamEnd }).catch((error) => {
      this.streams.delete(id);
      throw error;
    });
  }

  override close(): Promise<void> {
    // A session that cannot be ended will expire.
    this.closing ??= within(DELETE_MS, Promise.allSettled([this.terminateSession()])).then(() => super.close());
    return this.closing;
  }

  private drop(id: unknown): void {
    this.streams.get(id)?.abort();
    this.streams.delete(id);
  }
}
