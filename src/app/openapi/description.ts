import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { $RefParser } from "@apidevtools/json-schema-ref-parser";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import { httpUrl } from "../api/connection.js";
import { type HttpClient, showUrl } from "../api/http.js";
import { type Follow, following, isPart, type Part } from "../api/parts.js";
import { parseDocument } from "./document.js";
import { exchange } from "./exchange.js";

export interface Description {
  readonly root: Part;
  readonly url: URL;
  readonly follow: Follow;
  /** The references that have led nowhere since the last call. */
  takeDangling(): string[];
}

const ILLUSTRATIONS = new Set(["example", "examples", "x-examples", "x-codeSamples", "x-code-samples"]);
/** The keys under these are the author's own names. */
const NAMED = new Set(["properties", "schemas", "definitions", "parameters", "requestBodies", "securitySchemes"]);

/** References are looked up on use: expanding them all at the start is slow, and too deep in large, circular APIs. */
export async function loadDescription(source: string, followRefs: boolean, client: HttpClient): Promise<Description> {
  const asked = /^https?:\/\//i.test(source) ? httpUrl(source, "--openapi") : pathToFileURL(source);
  const load = async (location: URL): Promise<{ root: unknown; url: URL }> => {
    const mayLeave = followRefs || location === asked;
    const { bytes, url } = await read(location, client, mayLeave);
    const root = await parseDocument(bytes, showLocation(url));
    anchorReferences(root, url, followRefs);
    return { root, url };
  };
  const { root, url } = await load(asked);
  if (!isPart(root) || !/^[23](\.|$)/.test(`${root.openapi ?? root.swagger}`)) {
    throw new UsageError(`${showLocation(url)} is not an OpenAPI 3 or Swagger 2 description`);
  }
  let failure: unknown;
  const readPart = (file: { url: string }): Promise<object> =>
    load(new URL(file.url)).then(
      (part) => ({ content: part.root }),
      (error) => {
        // The library wraps what is thrown in words of its own.
        failure ??= error;
        throw error;
      },
    );
  const unwrap = ({ data }: Part): unknown => data.content;
  const references = await new $RefParser()
    .resolve(url.href, root, {
      resolve: { file: false, http: false, any: { order: 1, canRead: true, read: readPart } },
      parse: { json: false, yaml: false, text: false, binary: false, any: { order: 1, canParse: true, parse: unwrap } },
    } as Part)
    .catch((error) => {
      throw failure ?? new UsageError(`${showLocation(url)}: ${describeError(error).split("\n")[0]}`);
    });
  const dangling = new Set<string>();
  let reported = 0;
  const takeDangling = (): string[] => {
    const fresh = [...dangling].slice(reported);
    reported = dangling.size;
    return fresh;
  };
  const lookUp = (reference: string): unknown => {
    try {
      return references.get(reference);
    } catch {
      dangling.add(reference.replace(url.href, ""));
      return undefined;
    }
  };
  return { root, url, follow: following(lookUp), takeDangling };
}

async function read(url: URL, client: HttpClient, mayLeave: boolean): Promise<{ bytes: Buffer; url: URL }> {
  try {
    if (url.protocol === "file:") return { bytes: await readFile(url), url };
    const request = { method: "GET", url, headers: { accept: "application/json, application/yaml, */*" } };
    const response = await exchange(client, request, [], undefined, (target) => {
      if (!mayLeave && target.origin !== url.origin) throw refusal(url, target);
    });
    const bytes = await buffer(response.chunks);
    if (response.status !== 200) throw new Error(response.statusLine);
    return { bytes, url: response.request.url };
  } catch (error) {
    if (error instanceof FnshError) throw error;
    throw new UsageError(`cannot read ${showLocation(url)}: ${describeError(error)}`);
  }
}

/** Makes each reference absolute, so that it can be followed without knowing which file held it. */
function anchorReferences(root: unknown, url: URL, followRefs: boolean): void {
  const seen = new Set<unknown>();
  const pending: [unknown, boolean][] = [[root, false]];
  for (const [value, isNamed] of pending) {
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    const part = value as Part;
    for (const [key, child] of Object.entries(part)) {
      if (!isNamed && ILLUSTRATIONS.has(key)) delete part[key];
      else if (key === "$ref" && typeof child === "string") part.$ref = anchor(child, url, followRefs);
      else if (typeof child === "object") pending.push([child, !isNamed && NAMED.has(key)]);
    }
  }
}

function anchor(reference: string, url: URL, followRefs: boolean): string | undefined {
  if (!URL.canParse(reference, url.href)) return undefined;
  const target = new URL(reference, url);
  if (!/^(file|https?):$/.test(target.protocol)) return undefined;
  if (!followRefs && (target.protocol !== url.protocol || target.host !== url.host)) throw refusal(url, target);
  return target.href;
}

function refusal(from: URL, to: URL): UsageError {
  return new UsageError(`${showLocation(from)} refers to ${showLocation(to)}; pass --follow-refs to read it`);
}

function showLocation(url: URL): string {
  return url.protocol === "file:" && !url.host ? fileURLToPath(url) : showUrl(url);
}
