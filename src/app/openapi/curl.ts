import { quoteWord } from "../../argv/targets/posix.js";
import { fromExactText, toExactText } from "../../base/exact-text.js";
import type { Request } from "../api/http.js";
import type { Secret } from "./secrets.js";
import { percentEncode } from "./styles.js";

/** The request as a line for a POSIX shell. Each credential stands as its variable. */
export function curlLine({ method, url, headers, body }: Request, secrets: readonly Secret[]): string {
  const word = (bytes: string): string => quoteWord(bytes, false);
  const words = [
    "curl",
    "--globoff",
    ...(method === "GET" && !body ? [] : method === "HEAD" ? ["--head"] : ["-X", method]),
  ];
  let [target, hasQuery] = [word(url.href), url.search !== ""];
  const typed = body && !body.curlWords.includes("--form") && !body.curlWords.includes("--form-string");
  for (const [name, value] of Object.entries({ ...(typed && { "content-type": body.type }), ...headers }))
    words.push("-H", word(value === "" ? `${name};` : `${name}: ${value}`));
  for (const { origin, place, name, kind, variable } of secrets) {
    if (origin !== url.origin || (place === "header" && name.toLowerCase() in headers)) continue;
    const value = `"$${variable}"`;
    if (kind === "basic") words.push("-u", value);
    else if (place === "cookie") words.push("-b", word(fromExactText(`${name}=`)) + value);
    else if (place !== "query")
      words.push("-H", word(fromExactText(`${name}: ${kind === "token" ? "Bearer " : ""}`)) + value);
    else [target, hasQuery] = [`${target}\\${hasQuery ? "&" : "?"}${word(`${percentEncode(name)}=`)}${value}`, true];
  }
  return toExactText([...words, ...(body?.curlWords.map((text) => word(fromExactText(text))) ?? []), target].join(" "));
}
