import { toText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { headerValue } from "../api/connection.js";
import { readCredentials, readLines, variableName } from "../api/credentials.js";
import { parseHeaders } from "../api/headers.js";

export interface AccessOptions {
  readonly name?: string;
  /** A file of NAME=VALUE lines. */
  readonly credentials?: string;
  /** Each is `NAME: VALUE`, `@FILE` with such lines, or a `NAME` whose value is a credential. */
  readonly headers?: readonly string[];
}

/** How we prove ourselves to a server at a URL. */
export interface Access {
  readonly headers: Readonly<Record<string, string>>;
  /** What no message may show, longest first. */
  readonly secrets: readonly string[];
  /** For a server that refuses us. */
  readonly advice: string;
}

export function readAccess({ name = "fnsh-mcp", credentials: file, headers: given = [] }: AccessOptions): Access {
  const saved = file === undefined ? undefined : readCredentials(file);
  const credential = (key: string): string | undefined => {
    const variable = variableName(name, key);
    const value = saved?.get(variable) ?? saved?.get(key) ?? process.env[variable]?.replace(/[\r\n]+$/, "");
    return value ? headerValue(value, variable) : undefined;
  };
  const lines = given.flatMap((word) => {
    if (word.startsWith("@")) return readLines(word.slice(1)).map(({ text }) => text);
    if (word.includes(":")) return word;
    const value = credential(word);
    if (value !== undefined) return `${word}: ${value}`;
    // The word may be the secret itself, so it is not shown.
    const example = `${variableName(name, "X-Api-Key")} for X-Api-Key`;
    throw new UsageError(`--header expects 'NAME: VALUE', @FILE, or a NAME whose variable is set, such as ${example}`);
  });
  const variable = variableName(name, "token");
  if (saved && given.length === 0 && !(saved.get(variable) ?? saved.get("token")))
    throw new UsageError(`${file} does not set ${variable}`);
  const token = credential("token")?.replace(/^Bearer /i, "");
  const headers = { ...parseHeaders(token ? [`authorization: Bearer ${token}`] : []), ...parseHeaders(lines) };
  const values = Object.values(headers).map((value) => toText(value).trim());
  return {
    headers,
    secrets: values.map((value) => value.replace(/^(?:Bearer|Basic|Token) +/i, "")).sort((a, b) => b.length - a.length),
    advice:
      given.length > 0
        ? "check --header"
        : `${token ? "check" : "set"} ${variable}, or use --credentials FILE or --header`,
  };
}
