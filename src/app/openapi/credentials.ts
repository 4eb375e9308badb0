import { UsageError } from "../../base/errors.js";
import { headerValue } from "../api/connection.js";
import { readCredentials, variableName } from "../api/credentials.js";
import { entriesOf, listOf, type Part } from "../api/parts.js";
import type { Description } from "./description.js";
import type { Operation } from "./operations.js";
import { schemesOf } from "./schemes.js";
import type { Secret } from "./secrets.js";

type Kind = Secret["kind"];

interface Scheme {
  readonly kind: Kind;
  readonly variable: string;
  readonly part: Part;
}

const KINDS: Record<Kind, { readonly hint: string; spell(value: string): string }> = {
  key: { hint: "an API key", spell: (value) => value },
  token: { hint: "a bearer token", spell: (value) => `Bearer ${value.replace(/^Bearer /i, "")}` },
  basic: { hint: "USER:PASSWORD", spell: (value) => `Basic ${Buffer.from(value).toString("base64")}` },
};

/** One variable for each security scheme. A file's value wins over the environment's. */
export class Credentials {
  private readonly schemes = new Map<string, Scheme>();
  private readonly values = new Map<string, string>();

  constructor(
    description: Description,
    prefix: string,
    private readonly origin: string | undefined,
    file: string | undefined,
  ) {
    const saved = file === undefined ? new Map<string, string>() : readCredentials(file);
    const declared = schemesOf(description);
    // Many descriptions leave out the token that their API takes.
    if (declared.length === 0) declared.push(["token", { type: "oauth2" }]);
    for (const [name, part] of declared) {
      const variable = variableName(prefix, name);
      const kind = kindOf(part);
      if (kind) this.schemes.set(name, { kind, variable, part });
      const value = saved.get(variable) || saved.get(name) || process.env[variable]?.replace(/[\r\n]+$/, "");
      if (kind && value) this.values.set(name, value);
    }
    const variables = [...this.schemes].flatMap(([name, { variable }]) => [variable, name]);
    if (file !== undefined && !variables.some((name) => saved.has(name))) {
      throw new UsageError(
        `${file} sets none of ${[...this.schemes.values()].map(({ variable }) => variable).join(", ")}`,
      );
    }
  }

  /** The first of the operation's alternatives that is set in full, and the keys that it lists as parameters. */
  secretsFor(operation: Operation): Secret[] {
    const chosen = this.alternatives(operation).find((names) => names.every((name) => this.values.has(name))) ?? [];
    const wanted = [...chosen, ...operation.inputs().schemes];
    return [...this.schemes]
      .filter(([name]) => wanted.includes(name) && this.values.has(name))
      .map(([name, { kind, variable, part }]) => ({
        origin: this.origin,
        place: kind === "key" ? part.in : "header",
        name: kind === "key" ? `${part.name}` : "authorization",
        value: headerValue(KINDS[kind].spell(this.values.get(name) ?? ""), variable),
        kind,
        variable,
      }));
  }

  /** Which variables would do, or nothing if the operation needs none. */
  advice(operation: Operation): string {
    const describe = (names: string[]): string =>
      [...this.schemes]
        .filter(([name]) => names.includes(name))
        .map(([, { variable, kind }]) => `${variable} (${KINDS[kind].hint})`)
        .join(" and ");
    return this.alternatives(operation).map(describe).join(" or ");
  }

  explainRefusal(operation: Operation, url: URL): string {
    const advice = this.advice(operation);
    if (!advice) return "";
    if (url.origin !== this.origin) return `; credentials are not sent to ${url.origin}`;
    if (this.secretsFor(operation).length > 0) return `; the credentials were refused: check ${advice}`;
    return `; set ${advice} before starting the shell, or use --credentials FILE`;
  }

  private alternatives({ security, inputs }: Operation): string[][] {
    const listed =
      security === undefined
        ? [...this.schemes.keys()].map((name) => [name])
        : listOf(security).map((requirement) => entriesOf(requirement).map(([name]) => name));
    const usable = listed.filter((names) => names.length > 0 && names.every((name) => this.schemes.has(name)));
    const repeated = inputs().schemes.filter((name) => !usable.flat().includes(name));
    return repeated.length > 0 ? [...usable, repeated] : usable;
  }
}

function kindOf(part: Part): Kind | undefined {
  const kinds: Record<string, Kind> = {
    apikey: "key",
    basic: "basic",
    bearer: "token",
    oauth2: "token",
    openidconnect: "token",
  };
  return kinds[`${part.type === "http" ? part.scheme : part.type}`.toLowerCase()];
}
