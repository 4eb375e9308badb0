import { setMaxListeners } from "node:events";
import type { FetchLike } from "@modelcontextprotocol/client";
import { HttpClient } from "../../api/http.js";
import { textSource } from "../../api/sources.js";

const WITHOUT_BODY = [204, 205, 304];
/** The library times each request itself, and a stream of notifications may rightly be silent for days. */
const client = new HttpClient(0);

/** As much of `fetch` as the library uses. It follows no redirect: the library does that, and only within the origin. */
export const fetchWithoutTimeout: FetchLike = async (url, { method = "GET", headers, body, signal } = {}) => {
  // All of a transport's requests may listen to one signal.
  if (signal) setMaxListeners(0, signal);
  const request = {
    method,
    url: new URL(url),
    headers: Object.fromEntries(new Headers(headers)),
    body: typeof body === "string" ? { type: "application/json", curlWords: [], ...textSource(body) } : undefined,
  };
  const { status, headers: received, chunks } = await client.send(request, signal ?? undefined);
  const stream = streamOf(chunks);
  const init = {
    status,
    headers: Object.entries(received).map(([name, value]): [string, string] => [name, `${value}`]),
  };
  if (!WITHOUT_BODY.includes(status)) return new Response(stream, init);
  // Reading to the end frees the connection.
  await new Response(stream).arrayBuffer();
  return new Response(null, init);
};

function streamOf(chunks: AsyncIterable<Buffer>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void iterator.return?.(),
  });
}
