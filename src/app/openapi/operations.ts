import { isJsonType } from "../api/json.js";
import { claimName, commandName, firstLine, kebabCase, printable } from "../api/names.js";
import { entriesOf, listOf, type Part } from "../api/parts.js";
import { readSchema, type Schema } from "../api/schema.js";
import type { Description } from "./description.js";
import { repeatedScheme } from "./schemes.js";
import { type Style, styleOf } from "./styles.js";

export interface Parameter extends Style {
  readonly name: string;
  readonly place: string;
  /** Without the dashes. */
  readonly flag: string;
  readonly required: boolean;
  readonly summary: string;
  readonly schema: Schema;
}

export interface BodyForm {
  readonly type: string;
  readonly schema: Schema;
  /** For each field of a form: its style, or its part's content type. */
  readonly encoding: Part;
}

export interface Inputs {
  readonly positionals: readonly Parameter[];
  readonly flags: readonly Parameter[];
  /** The preferred one is first. */
  readonly bodies: readonly BodyForm[];
  readonly needsBody: boolean;
  readonly accept: string;
  /** The security schemes that are also listed as parameters. */
  readonly schemes: readonly string[];
}

export interface Operation {
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly summary: string;
  readonly details: string;
  readonly servers?: Part[];
  readonly security?: Part[];
  inputs(): Inputs;
}

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const RESERVED_COMMANDS = ["help", "save", "restore", "experiment"];
export const FORM = "application/x-www-form-urlencoded";
export const MULTIPART = "multipart/form-data";

export function listOperations(description: Description): Operation[] {
  const found = entriesOf(description.root.paths)
    .filter(([path]) => !path.startsWith("x-"))
    .flatMap(([path, source]) => {
      const item = description.follow(source);
      const entries = entriesOf(item).filter(([key]) => METHODS.includes(key.toLowerCase()));
      return entries.map(([method, part]) => ({ path, item, method, part: description.follow(part) }));
    });
  const taken = new Set(RESERVED_COMMANDS);
  // Every id gets its own name before any other name is made up.
  const ids = found.map(({ part }) => commandName(part.operationId));
  const own = ids.map((id) => (id && !taken.has(id) ? claimName(taken, id) : undefined));
  return found.map(({ path, item, method, part }, index) => {
    const route = `${method.toUpperCase()} ${path}`;
    return {
      name: own[index] ?? claimName(taken, ids[index] || commandName(route.replaceAll("{", " by "))),
      method: method.toUpperCase(),
      path,
      summary: `${firstLine(part.summary ?? part.description) || firstLine(route)}${part.deprecated ? " (deprecated)" : ""}`,
      details: printable(part.description),
      servers: [part.servers, item.servers].find((servers) => Array.isArray(servers) && servers.length > 0),
      security: part.security ?? description.root.security,
      inputs: () => readInputs(description, path, item, part),
    };
  });
}

function readInputs(description: Description, path: string, item: Part, operation: Part): Inputs {
  const listed = [...listOf(item.parameters), ...listOf(operation.parameters)].map(description.follow);
  const byKey = new Map(listed.filter((part) => part.name).map((part) => [`${part.in} ${part.name}`, part]));
  const declared = [...byKey.values()];
  const bodies = readBodies(description, operation, declared);
  const taken = new Set(["help", ...(bodies.length > 0 ? ["body", "content-type"] : [])]);
  const parameter = (part: Part, names: Set<string>): Parameter => {
    const [type, media] = entriesOf(part.content)[0] ?? [];
    const flag = kebabCase(`${part.name}`) || `${part.name}`;
    return {
      ...styleOf(part, part.in, "swagger" in description.root),
      ...(type && isJsonType(type) ? { style: "json" } : {}),
      name: `${part.name}`,
      place: part.in,
      flag: claimName(names, flag, `${part.in}-${flag}`),
      required: part.in === "path" || `${part.required}` === "true",
      summary: firstLine(part.description),
      schema: readSchema(description.follow, media?.schema ?? part.schema ?? part),
    };
  };
  // To an operation that needs no credentials, a parameter named like one is an ordinary one.
  const isPublic = Array.isArray(operation.security) && operation.security.length === 0;
  const schemeOf = (part: Part): string | undefined => (isPublic ? undefined : repeatedScheme(description, part));
  const isFlag = (part: Part): boolean =>
    ["query", "header", "cookie"].includes(part.in) &&
    !(part.in === "header" && /^(authorization|content-type|content-length|host)$/i.test(part.name)) &&
    schemeOf(part) === undefined;
  const inPath = new Set([...path.matchAll(/\{([^{}]+)\}/g)].map(([, name]) => name));
  const typesFor = (statuses: RegExp): string[] =>
    entriesOf(operation.responses).flatMap(([status, response]) =>
      statuses.test(status) ? entriesOf(description.follow(response).content).map(([type]) => type) : [],
    );
  const answers = typesFor(/^2/).length > 0 ? typesFor(/^2/) : typesFor(/^default$/);
  const json = [...answers, ...listOf<string>(operation.produces ?? description.root.produces)].find(isJsonType);
  return {
    positionals: [...inPath].map((name) => parameter(byKey.get(`path ${name}`) ?? { name, in: "path" }, new Set())),
    flags: declared.filter(isFlag).map((part) => parameter(part, taken)),
    bodies,
    needsBody: [description.follow(operation.requestBody), ...declared.filter(isInBody)].some((part) => part.required),
    schemes: declared.flatMap((part) => schemeOf(part) ?? []),
    accept: json ? `${json}, */*;q=0.8` : "*/*",
  };
}

function readBodies(description: Description, operation: Part, declared: readonly Part[]): BodyForm[] {
  const content =
    description.follow(operation.requestBody).content ??
    swaggerContent(listOf<string>(operation.consumes ?? description.root.consumes), declared.filter(isInBody));
  const rank = ({ type }: BodyForm): number =>
    [isJsonType(type), type.startsWith(FORM), type.startsWith(MULTIPART), true].indexOf(true);
  return entriesOf(content)
    .map(([type, media]) => ({
      type: type === "*/*" || type === "application/*+json" ? "application/json" : type,
      schema: readSchema(description.follow, media?.schema),
      encoding: media?.encoding ?? {},
    }))
    .sort((first, second) => rank(first) - rank(second));
}

function isInBody(part: Part): boolean {
  return part.in === "body" || part.in === "formData";
}

/** Swagger 2 describes a body with parameters. This gives the `content` that OpenAPI 3 would have. */
function swaggerContent(consumes: readonly string[], parts: readonly Part[]): Part {
  if (parts.length === 0) return {};
  const whole = parts.find((part) => part.in === "body");
  if (whole) return Object.fromEntries((consumes.length > 0 ? consumes : ["*/*"]).map((type) => [type, whole]));
  const isMultipart =
    parts.some((part) => part.type === "file") || (consumes.includes(MULTIPART) && !consumes.includes(FORM));
  const properties = Object.fromEntries(parts.map((part) => [part.name, part]));
  const required = parts.filter((part) => part.required).map((part) => part.name);
  const encoding = Object.fromEntries(parts.map((part) => [part.name, styleOf(part, "query", true)]));
  return { [isMultipart ? MULTIPART : FORM]: { schema: { type: "object", properties, required }, encoding } };
}
