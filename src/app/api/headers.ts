import { UsageError } from "../../base/errors.js";
import { fromExactText } from "../../base/exact-text.js";
import { headerValue } from "./connection.js";

/** The headers that lines of `NAME: VALUE` give, as bytes, by their names in lower case. A repeated name joins its values. */
export function parseHeaders(lines: readonly string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, given, value] = /^([\w!#$%&'*+.^`|~-]+):[ \t]*(.*)$/s.exec(line) ?? [];
    // The line may hold a secret, so it is not shown.
    if (!given) throw new UsageError("--header expects 'NAME: VALUE'");
    const name = given.toLowerCase();
    if (name === "content-length" || name === "transfer-encoding") throw new UsageError(`--header cannot set ${given}`);
    const earlier = headers.has(name) ? `${headers.get(name)}${name === "cookie" ? ";" : ","} ` : "";
    headers.set(name, earlier + headerValue(fromExactText(value), `--header ${given}`));
  }
  return Object.fromEntries(headers);
}
