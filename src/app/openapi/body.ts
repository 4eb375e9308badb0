import { UsageError } from "../../base/errors.js";
import { checkRequired, checkValue } from "../api/check.js";
import { headerValue } from "../api/connection.js";
import { assembleFields, parseField, withFilesRead } from "../api/fields.js";
import type { Body } from "../api/http.js";
import { isJsonObject, isJsonType, jsonToSend } from "../api/json.js";
import { isList } from "../api/schema.js";
import { fileSource, type Source, textIn, textSource } from "../api/sources.js";
import { parseJson } from "../api/values.js";
import type { Call } from "../application.js";
import type { Given } from "./arguments.js";
import { multipartBody } from "./multipart.js";
import { type BodyForm, FORM, MULTIPART, type Operation } from "./operations.js";
import { expandPairs, styleOf } from "./styles.js";

export async function buildBody(operation: Operation, given: Given, call: Call): Promise<Body | undefined> {
  const { inputs, body, fields: words, checks } = given;
  if (body !== undefined && words.length > 0) throw new UsageError("give either --body or KEY=VALUE words, not both");
  if (inputs.bodies.length === 0) return undefined;
  const form = chooseForm(given);
  const { type, schema } = form;
  if (body !== undefined) return wholeBody(body, form, call, checks);
  if (words.length === 0) {
    if (!inputs.needsBody || !checks) return undefined;
    checkRequired([], schema);
    throw new UsageError(`${operation.name} needs a body; see --help`);
  }
  if (!takesFields(type)) throw new UsageError(`a body of type ${type} is given with --body TEXT, @FILE or -`);
  const isMultipart = type.startsWith(MULTIPART);
  const fields = words.map((word) => parseField(word, isMultipart ? schema : undefined));
  if (isMultipart) return multipartBody(fields, form, call, checks);
  const file = fields.find(({ kind }) => kind === "file");
  if (file && !isJsonType(type))
    throw new UsageError(`${file.key}@FILE needs a JSON or multipart body, and this one is ${type}`);
  const value = assembleFields(await withFilesRead(fields, call), schema, checks);
  if (checks) checkValue(value, schema, "");
  return textBody(type, isJsonType(type) ? jsonToSend(value) : encodeForm(value, form));
}

function textBody(type: string, text: string): Body {
  return { type, ...textSource(text), curlWords: ["--data-raw", text] };
}

export function takesFields(type: string): boolean {
  return isJsonType(type) || type.startsWith(FORM) || type.startsWith(MULTIPART);
}

function chooseForm({ inputs: { bodies }, contentType, fields }: Given): BodyForm {
  if (contentType !== undefined) {
    const form = bodies.find(({ type }) => type.split(";")[0] === contentType.split(";")[0]) ?? bodies[0];
    return { ...form, type: headerValue(contentType, "--content-type") };
  }
  const multipart = bodies.find(({ type }) => type.startsWith(MULTIPART));
  if (multipart && fields.some((word) => parseField(word, multipart.schema).kind === "file")) return multipart;
  // Fields make an object, and a JSON Patch is a list.
  const form = (fields.length > 0 && bodies.find(({ type }) => takesFields(type) && !isJsonPatch(type))) || bodies[0];
  return form.type.includes("*") ? { ...form, type: "application/octet-stream" } : form;
}

function isJsonPatch(type: string): boolean {
  return type.startsWith("application/json-patch+json");
}

async function wholeBody(word: string, { type, schema }: BodyForm, call: Call, checks: boolean): Promise<Body> {
  if (type === MULTIPART) throw new UsageError("a multipart body is given as KEY=VALUE and KEY@FILE words");
  const file = word === "-" || word.startsWith("@") ? word.replace(/^@/, "") : undefined;
  const source: Source = file === undefined ? textSource(word) : await fileSource(file, call);
  const curlWords = file === undefined ? ["--data-raw", word] : ["--data-binary", `@${file}`];
  if (!isJsonType(type) || !checks) return { type, ...source, curlWords };
  const text = await textIn(source, "--body is not valid JSON");
  const value = parseJson(text, "--body");
  // One schema often stands for every kind of patch.
  if (!(isJsonPatch(type) && Array.isArray(value)) || isList(schema)) checkValue(value, schema, "");
  return { ...textBody(type, text), ...(file !== undefined && file !== "-" && { curlWords }) };
}

function encodeForm(value: object, { encoding }: BodyForm): string {
  const pairs = Object.entries(value).flatMap(([key, item]) => {
    const rules = encoding[key] ?? {};
    const isJson = isJsonObject(item) && rules.style === undefined && rules.explode === undefined;
    return expandPairs(key, item, isJson ? { style: "json", explode: false } : styleOf(rules, "query"));
  });
  return pairs.map((pair) => pair.join("=")).join("&");
}
