import { UsageError } from "../../base/errors.js";
import { fromExactText } from "../../base/exact-text.js";
import { headerValue } from "../api/connection.js";
import { parseHeaders } from "../api/headers.js";
import type { Request } from "../api/http.js";
import { listOf, type Part } from "../api/parts.js";
import { type Given, labelOf } from "./arguments.js";
import type { Description } from "./description.js";
import type { Operation, Parameter } from "./operations.js";
import { expandPairs, expandText } from "./styles.js";

/** All of a request but its body and its credentials. */
export function buildRequest(operation: Operation, { inputs, values, headers: extra }: Given, server: URL): Request {
  const placed = (place: string): [Parameter, unknown][] => [...values].filter(([each]) => each.place === place);
  const pairs = (place: string): string[] =>
    placed(place).flatMap(([each, value]) => expandPairs(each.name, value, each).map((pair) => pair.join("=")));
  const texts = new Map(placed("path").map(([each, value]) => [each.name, expandText(each.name, value, each)]));
  const fill = (template: string): string => template.replace(/\{([^{}]+)\}/g, (_all, name) => texts.get(name) ?? "");
  // Some descriptions tell operations apart by a query or a fragment in the path.
  const [path, fixedQuery = ""] = operation.path.replace(/#.*/, "").split("?");
  const segments = path
    .replace(/^\//, "")
    .split("/")
    .map((template) => {
      const segment = fill(template);
      // Servers and proxies resolve these even when they are encoded, so another resource would be hit.
      if (segment !== template && /^\.{0,2}$/.test(segment)) {
        throw new UsageError(
          `${JSON.stringify(segment)} cannot be sent as ${template}: it would change the URL's path`,
        );
      }
      return segment;
    });
  const url = new URL(server);
  url.pathname = `${server.pathname.replace(/\/+$/, "")}/${segments.join("/")}`;
  url.search = [server.search.slice(1), fill(fixedQuery), ...pairs("query")].filter(Boolean).join("&");
  const headers: Record<string, string> = { accept: inputs.accept };
  for (const [each, value] of placed("header")) {
    headers[each.name.toLowerCase()] = headerValue(expandText(each.name, value, each, fromExactText), labelOf(each));
  }
  if (placed("cookie").length > 0) headers.cookie = pairs("cookie").join("; ");
  return { method: operation.method, url, headers: { ...headers, ...parseHeaders(extra) } };
}

/** The first HTTP server, with its variables at their defaults. A relative one counts from the description's URL. */
export function serverUrl({ root, url }: Description, servers?: Part[]): URL | undefined {
  const listed = listOf(servers ?? root.servers).map((server) =>
    `${server?.url ?? server}`.replace(/\{([^{}]+)\}/g, (all, name) => {
      const variable = server.variables?.[name];
      return variable?.default ?? variable?.enum?.[0] ?? all;
    }),
  );
  const candidates = "swagger" in root ? [swaggerServer(root, url)] : listed.length > 0 ? listed : ["/"];
  return candidates
    .filter((text) => !text.includes("{") && URL.canParse(text, url.href))
    .map((text) => new URL(text, url))
    .find(({ protocol }) => /^https?:$/.test(protocol));
}

function swaggerServer({ schemes, host, basePath }: Part, source: URL): string {
  const path = `/${`${basePath ?? ""}`.replace(/^\/+/, "")}`;
  if (!host) return path;
  const listed = ["https", "http"].find((scheme) => listOf<string>(schemes).includes(scheme));
  return `${listed ?? (source.protocol === "http:" ? "http" : "https")}://${host}${path}`;
}
