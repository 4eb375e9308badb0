import http, { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import type { Transform } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { LONGEST_TIMER_MS } from "../../run/within.js";
import type { Source } from "./sources.js";

export interface Body extends Source {
  readonly type: string;
  /** How curl would be told to send it. */
  readonly curlWords: readonly string[];
}

export interface Request {
  readonly method: string;
  readonly url: URL;
  /** The names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Body;
}

export interface Response {
  readonly request: Request;
  readonly status: number;
  readonly statusLine: string;
  readonly headers: IncomingHttpHeaders;
  /** The status line and the headers, as they came. */
  readonly head: string;
  readonly chunks: AsyncIterable<Buffer>;
}

/** The server closed an idle connection just as we used it. */
export class StaleConnection extends FnshError {}

const DECODERS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["x-gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);
export const CLOSED_EARLY = "the connection was closed before the answer was complete";
const NETWORK_ERRORS: Record<string, string> = {
  ECONNREFUSED: "connection refused",
  ECONNRESET: CLOSED_EARLY,
  ENOTFOUND: "no such host",
};
/** OpenSSL's ways to say that no authority that we know has signed a certificate. */
const UNTRUSTED = /SELF_SIGNED_CERT|UNABLE_TO_(?:VERIFY_LEAF|GET_ISSUER)|CERT_UNTRUSTED/;
/** Many servers close an idle connection after 5 s, and a POST that crosses that cannot be repeated. So we close it first. */
const KEEP_ALIVE = { keepAlive: true, timeout: 4000 };

/** Node's own client rather than fetch, which refuses some ports and headers, and gives up after 300 s of silence. */
export class HttpClient {
  private readonly agents = { http: new http.Agent(KEEP_ALIVE), https: new https.Agent(KEEP_ALIVE) };

  /** With 0 there is no timeout. */
  constructor(readonly timeoutMs: number) {}

  /** The timeout counts only the server's silence, not the time that our own reader or writer takes. */
  async send(request: Request, signal?: AbortSignal): Promise<Response> {
    signal?.throwIfAborted();
    const { url, body } = request;
    const outgoing = await this.open(request, signal);
    let timer: NodeJS.Timeout | undefined;
    let timedOut = false;
    let incoming: IncomingMessage | undefined;
    const stopClock = (): void => clearTimeout(timer);
    const giveUp = (): void => {
      timedOut = true;
      (incoming ?? outgoing).destroy(new Error("timed out"));
    };
    const startClock = (): void => {
      stopClock();
      if (this.timeoutMs > 0) timer = setTimeout(giveUp, Math.min(this.timeoutMs, LONGEST_TIMER_MS)).unref();
    };
    const explain = (error: unknown): unknown => {
      if (signal?.aborted) return signal.reason;
      if (timedOut) return new FnshError(`${url.origin}: timed out after ${this.timeoutMs / 1000} s; see --timeout`);
      const code = errorCode(error) ?? "";
      const Kind = !incoming && outgoing.reusedSocket && code === "ECONNRESET" ? StaleConnection : FnshError;
      const advice = UNTRUSTED.test(code) ? "; to trust its issuer, set NODE_EXTRA_CA_CERTS to a PEM file" : "";
      return new Kind(`${url.origin}: ${NETWORK_ERRORS[code] ?? describeError(error).split("\n")[0]}${advice}`);
    };
    async function* upload(): AsyncGenerator<Buffer> {
      for await (const chunk of body?.open() ?? []) {
        if (!incoming) startClock();
        yield chunk;
        if (!incoming) stopClock();
      }
      if (!incoming) startClock();
    }
    async function* download(message: IncomingMessage): AsyncGenerator<Buffer> {
      try {
        startClock();
        for await (const chunk of decoded(message)) {
          stopClock();
          yield chunk;
          startClock();
        }
      } catch (error) {
        throw explain(error);
      } finally {
        stopClock();
        if (!outgoing.writableEnded) outgoing.destroy();
      }
    }
    try {
      incoming = await new Promise<IncomingMessage>((resolve, reject) => {
        outgoing.on("response", resolve).on("error", reject);
        pipeline(upload, outgoing).catch(reject);
      });
    } catch (error) {
      throw explain(error);
    } finally {
      stopClock();
    }
    const status = incoming.statusCode ?? 0;
    const statusLine = `HTTP ${status} ${http.STATUS_CODES[status] ?? ""}`.trim();
    const lines = incoming.rawHeaders.map((text, at) => (at % 2 === 0 ? `${text}: ` : `${text}\n`)).join("");
    const head = `HTTP/${incoming.httpVersion} ${status} ${incoming.statusMessage}\n${lines}\n`;
    return { request, status, statusLine, head, headers: incoming.headers, chunks: download(incoming) };
  }

  private async open({ method, url, headers: given, body }: Request, signal?: AbortSignal): Promise<ClientRequest> {
    const headers: Record<string, string> = { "user-agent": "fnsh", ...given };
    if (body) headers["content-type"] ??= body.type;
    if (body && body.length === undefined) headers["transfer-encoding"] = "chunked";
    else if (body || method.startsWith("P")) headers["content-length"] = `${body?.length ?? 0}`;
    const [protocol, agent] = url.protocol === "https:" ? [https, this.agents.https] : [http, this.agents.http];
    const proxy = mayNeedProxy(url) ? (await import("./proxy.js")).proxyAgentFor(url) : undefined;
    return protocol.request(url, { method, headers, agent: proxy ?? agent, signal });
  }
}

/** A proxy's loopback is not ours. */
function mayNeedProxy({ hostname }: URL): boolean {
  const isLocal = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
  return !isLocal && Object.keys(process.env).some((name) => /^(?:https?|all)_proxy$/i.test(name));
}

/** A server may compress an answer unasked. An empty one, as to HEAD, has the header all the same. */
async function* decoded(message: IncomingMessage): AsyncGenerator<Buffer> {
  const decoder = DECODERS.get(`${message.headers["content-encoding"]}`.toLowerCase());
  if (!decoder) return yield* message;
  const chunks = message[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const output = decoder();
  output.write(first.value);
  pipeline(chunks, output).catch(() => {});
  yield* output;
}

/** Without the query, which may hold a key. */
export function showUrl(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}
