import { type FetchLike, SdkErrorCode, SdkHttpError, SSEClientTransport, SseError } from "@modelcontextprotocol/client";
import { fetchWithoutTimeout } from "./fetch.js";

/** The transport of 2024, in which all answers come on one stream. */
export class SseTransport extends SSEClientTransport {
  /** Whether the server has named its endpoint, and so speaks this transport. */
  hasStarted = false;

  constructor(url: URL, headers: Readonly<Record<string, string>>) {
    super(url, { requestInit: { headers }, fetch: fetchOrThrow });
    // The session ends with its stream. The library would open another, and use it without a handshake.
    this.onerror = (error): void => {
      // It sets its timer for that after telling us.
      if (error instanceof SseError) queueMicrotask(() => this.close());
    };
  }

  override async start(): Promise<void> {
    await super.start();
    this.hasStarted = true;
  }
}

/** The library's error for a refused message has its status only as prose. */
const fetchOrThrow: FetchLike = async (url, init) => {
  const response = await fetchWithoutTimeout(url, init);
  const { status, statusText } = response;
  if (status < 400 || init?.method !== "POST") return response;
  const text = await response.text().catch(() => "");
  throw new SdkHttpError(SdkErrorCode.ClientHttpNotImplemented, `HTTP ${status}`, { status, statusText, text });
};
