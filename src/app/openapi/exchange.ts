import { setTimeout as sleep } from "node:timers/promises";
import { FnshError } from "../../base/errors.js";
import { type HttpClient, type Request, type Response, StaleConnection } from "../api/http.js";
import { type Secret, withSecrets } from "./secrets.js";
import { percent } from "./styles.js";

const IDEMPOTENT = ["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"];
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
const MOST_RETRIES = 3;
const LONGEST_WAIT_MS = 60_000;
const LINK = /<([^<>]*)>((?:[^",<]|"(?:[^"\\]|\\.)*")*)/g;
const LINK_PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** Sends a request, through redirects and retries, and gives the final answer. */
export async function exchange(
  client: HttpClient,
  first: Request,
  secrets: readonly Secret[],
  signal?: AbortSignal,
  checkRedirect?: (target: URL) => void,
): Promise<Response> {
  let request = first;
  for (let redirects = 0, retries = 0; ; ) {
    const isReplayable = !request.body || request.body.length !== undefined;
    const mayRepeat = isReplayable && IDEMPOTENT.includes(request.method);
    const response = await client.send(withSecrets(request, secrets), signal).catch((error) => {
      if (!(error instanceof StaleConnection && mayRepeat)) throw error;
    });
    if (!response) continue;
    const { status, headers } = response;
    const wait = mayRepeat && retries < MOST_RETRIES ? retryDelay(response) : undefined;
    const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
    const isRedirect = REDIRECTS.includes(status) && headers.location !== undefined && (becomesGet || isReplayable);
    if (wait === undefined && !isRedirect) return { ...response, request };
    // Reading to the end frees the connection for the next request.
    for await (const _chunk of response.chunks);
    if (wait !== undefined) {
      retries++;
      await sleep(wait, undefined, { signal });
      continue;
    }
    if (++redirects > MOST_REDIRECTS) throw new FnshError(`${request.url.origin}: too many redirects`);
    request = moveTo(becomesGet ? { ...request, method: "GET", body: undefined } : request, `${headers.location}`);
    checkRedirect?.(request.url);
  }
}

/** The request for the page that the Link header calls "next". */
export function nextPage({ headers, request }: Response): Request | undefined {
  for (const [, target, parameters] of `${headers.link ?? ""}`.matchAll(LINK)) {
    const relation = [...parameters.matchAll(LINK_PARAMETER)].find(([, name]) => name.toLowerCase() === "rel");
    if (/(^|\s)next(\s|$)/i.test(relation?.[2] ?? relation?.[3] ?? "")) return moveTo(request, target);
  }
  return undefined;
}

function moveTo(request: Request, header: string): Request {
  // Node gives a header's bytes as Latin-1.
  const target = header.replace(/[\x80-\xff]/g, percent);
  const url = URL.canParse(target, request.url.href) ? new URL(target, request.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new FnshError(`${request.url.origin} points to a URL that is not HTTP`);
  url.hash = "";
  // Header and cookie parameters can be as private as credentials.
  return {
    ...request,
    url,
    headers: url.origin === request.url.origin ? request.headers : { accept: request.headers.accept },
  };
}

function retryDelay({ status, headers }: Response): number | undefined {
  const text = headers["retry-after"];
  if ((status !== 429 && status !== 503) || text === undefined) return undefined;
  const delay = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return delay <= LONGEST_WAIT_MS ? Math.max(delay, 0) : undefined;
}
