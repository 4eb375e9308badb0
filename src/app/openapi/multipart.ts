import { randomUUID } from "node:crypto";
import { basename, extname } from "node:path";
import { UsageError } from "../../base/errors.js";
import { checkRequired, checkValue } from "../api/check.js";
import { headerValue } from "../api/connection.js";
import { assembleFields, type Field } from "../api/fields.js";
import type { Body } from "../api/http.js";
import { isJsonObject, textOf } from "../api/json.js";
import { listOf } from "../api/parts.js";
import { fileSource, type Source, textSource } from "../api/sources.js";
import type { Call } from "../application.js";
import { type BodyForm, MULTIPART } from "./operations.js";
import { expandPairs, percent, styleOf } from "./styles.js";

/** Files are streamed, so their size doesn't matter. */
export async function multipartBody(
  fields: readonly Field[],
  form: BodyForm,
  call: Call,
  checks: boolean,
): Promise<Body> {
  const { schema, encoding } = form;
  const files = fields.filter(({ kind }) => kind === "file");
  if (files.filter(({ text }) => text === "-").length > 1) throw new UsageError("stdin can be sent only once");
  const values = assembleFields(
    fields.filter(({ kind }) => kind !== "file"),
    schema,
    checks,
  );
  if (checks) checkRequired([...Object.keys(values), ...files.map(({ key }) => key)], schema);
  const boundary = `fnsh-${randomUUID()}`;
  const sources: Source[] = [];
  const curlWords: string[] = [];
  const add = (disposition: string, type: string | undefined, content: Source): void => {
    const typeLine = type ? `Content-Type: ${headerValue(type, "a part's content type")}\r\n` : "";
    const head = `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n${typeLine}\r\n`;
    sources.push(textSource(head), content, textSource("\r\n"));
  };
  const declaredType = (key: string): string | undefined => /^[^*,]+$/.exec(encoding[key]?.contentType ?? "")?.[0];
  for (const [key, value] of Object.entries(values)) {
    if (checks) checkValue(value, schema.property(key), key);
    const rules = encoding[key] ?? {};
    const isStyled = rules.style !== undefined || rules.explode !== undefined;
    const items = declaredType(key) === "application/json" ? [value] : listOf(value ?? "");
    const pairs = isStyled
      ? expandPairs(key, value, styleOf(rules, "cookie"), String)
      : items.map((item) => [key, item]);
    for (const [name, item] of pairs) {
      const type = declaredType(key) ?? (isJsonObject(item) ? "application/json" : undefined);
      add(`name=${quoted(`${name}`)}`, type, textSource(textOf(item)));
      curlWords.push("--form-string", `${name}=${textOf(item)}`);
    }
  }
  for (const { key, text } of files) {
    const type = declaredType(key) ?? (await typeOfFile(text));
    add(`name=${quoted(key)}; filename=${quoted(basename(text))}`, type, await fileSource(text, call));
    curlWords.push("--form", `${key}=@"${text.replace(/["\\]/g, "\\$&")}";type=${type}`);
  }
  sources.push(textSource(`--${boundary}--\r\n`));
  const length = sources.reduce((sum, source) => sum + (source.length ?? Number.NaN), 0);
  return {
    type: `${MULTIPART}; boundary=${boundary}`,
    curlWords,
    length: Number.isNaN(length) ? undefined : length,
    async *open(): AsyncGenerator<Buffer> {
      for (const source of sources) yield* source.open();
    },
  };
}

async function typeOfFile(path: string): Promise<string> {
  const { default: mime } = await import("mime");
  // Given the whole path, it would take a file called "png" for a picture.
  return mime.getType(extname(path)) ?? "application/octet-stream";
}

function quoted(name: string): string {
  return `"${name.replace(/["\\\r\n]/g, percent)}"`;
}
