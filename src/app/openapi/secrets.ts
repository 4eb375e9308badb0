import { unescape as percentDecode } from "node:querystring";
import { fromExactText } from "../../base/exact-text.js";
import type { Request } from "../api/http.js";
import { percent, percentEncode } from "./styles.js";

export interface Secret {
  /** The only origin that may see it. */
  readonly origin: string | undefined;
  readonly place: string;
  readonly name: string;
  readonly value: string;
  readonly kind: "key" | "token" | "basic";
  readonly variable: string;
}

/** Adds the secrets for their own origin. A key that a server copied into a link is taken out first. */
export function withSecrets(request: Request, secrets: readonly Secret[]): Request {
  const url = new URL(request.url);
  const headers = { ...request.headers };
  for (const { origin, place, name, value } of secrets) {
    const isHome = url.origin === origin;
    if (place === "query") {
      const isOther = (pair: string): boolean =>
        pair !== "" &&
        (isHome ? percentDecode(pair.split("=")[0]) !== name : percentDecode(pair) !== `${name}=${value}`);
      const own = isHome ? [`${percentEncode(name)}=${percentEncode(value)}`] : [];
      url.search = [...url.search.slice(1).split("&").filter(isOther), ...own].join("&");
    } else if (isHome && place === "cookie") {
      const cookie = `${name}=${fromExactText(value).replace(/[^!-~]|;/g, percent)}`;
      headers.cookie = headers.cookie ? `${headers.cookie}; ${cookie}` : cookie;
    } else if (isHome) headers[name.toLowerCase()] ??= fromExactText(value);
  }
  return { ...request, url, headers };
}
