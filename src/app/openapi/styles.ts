import { fromExactText } from "../../base/exact-text.js";
import { isJsonObject, jsonToSend, textOf } from "../api/json.js";
import { listOf, type Part } from "../api/parts.js";

export interface Style {
  readonly style: string;
  readonly explode: boolean;
  readonly allowReserved?: boolean;
}

type Encode = (text: string) => string;

const COLLECTION_FORMATS: Record<string, string> = {
  ssv: "spaceDelimited",
  tsv: "tabDelimited",
  pipes: "pipeDelimited",
};
const DELIMITERS: Record<string, string> = { spaceDelimited: " ", tabDelimited: "\t", pipeDelimited: "|" };

export function styleOf(part: Part, place: string, isSwagger = false): Style {
  const usual = place === "query" || place === "cookie" ? "form" : "simple";
  if (isSwagger) {
    return { style: COLLECTION_FORMATS[part.collectionFormat] ?? usual, explode: part.collectionFormat === "multi" };
  }
  const style = part.style ?? usual;
  return { style, explode: part.explode ?? style === "form", allowReserved: place === "query" && part.allowReserved };
}

/** The names and values of a query, a cookie or a form, already encoded. */
export function expandPairs(name: string, value: unknown, style: Style, encode: Encode = percentEncode): string[][] {
  const encodeValue = style.allowReserved ? keepReserved : encode;
  if (style.style === "json") return [[encode(name), encode(jsonToSend(value, name))]];
  if (style.style === "deepObject" && (isJsonObject(value) || Array.isArray(value))) {
    return Object.entries(value).flatMap(([key, item]) => expandPairs(`${name}[${key}]`, item, style, encode));
  }
  if (!style.explode) return [[encode(name), joinItems(value, style, encodeValue)]];
  const entries = isJsonObject(value) ? Object.entries(value) : [[name, value] as const];
  return entries.flatMap(([key, items]) => listOf(items ?? "").map((item) => [encode(key), encodeValue(textOf(item))]));
}

/** The text of a path parameter or a header. */
export function expandText(name: string, value: unknown, style: Style, encode: Encode = percentEncode): string {
  if (style.style === "json") return encode(jsonToSend(value, name));
  if (style.style === "matrix") {
    const pairs = expandPairs(name, value, style, encode);
    return pairs.map(([key, item]) => (item === "" ? `;${key}` : `;${key}=${item}`)).join("");
  }
  const prefix = style.style === "label" ? "." : "";
  if (!style.explode) return prefix + joinItems(value, style, encode);
  const items = expandPairs(name, value, style, encode).map((pair) => (isJsonObject(value) ? pair.join("=") : pair[1]));
  return prefix + items.join(prefix || ",");
}

export function percentEncode(text: string): string {
  return fromExactText(text).replace(/[^\w.~-]/g, percent);
}

/** Characters that would end the value, or the query, are still encoded. */
function keepReserved(text: string): string {
  return fromExactText(text).replace(/%(?![\dA-Fa-f]{2})|[^\w.~:/?@!$()*,;=[\]%-]/g, percent);
}

export function percent(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

function joinItems(value: unknown, { style }: Style, encode: Encode): string {
  const items = isJsonObject(value) ? Object.entries(value).flat() : listOf(value);
  return items.map((item) => encode(textOf(item))).join(style in DELIMITERS ? encode(DELIMITERS[style]) : ",");
}
