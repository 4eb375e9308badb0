import { CORE_SCHEMA, load, mergeTag } from "js-yaml";
import { describeError, UsageError } from "../../base/errors.js";

// biome-ignore lint/suspicious/noExplicitAny: descriptions are often slightly invalid, so each reader checks what it uses.
export type Part = Record<string, any>;

/** Reads JSON or YAML, whatever the file is called. */
export async function parseDocument(bytes: Buffer, name: string): Promise<unknown> {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch {
    try {
      // `json` lets a repeated key win, as it does in JSON.
      return load(text, { schema: CORE_SCHEMA.withTags(mergeTag), json: true });
    } catch (error) {
      // js-yaml is by far the faster, but strict about indentation that the usual readers take.
      const lenient = (await import("yaml")).parseDocument(text, { merge: true, uniqueKeys: false });
      if (lenient.errors.length === 0) return lenient.toJS();
      throw new UsageError(`${name} is neither JSON nor YAML: ${describeError(error).split("\n")[0]}`);
    }
  }
}

/** UTF-8, or UTF-16 as PowerShell saves it. A byte order mark is dropped. */
export function decodeText(bytes: Buffer): string {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  return new TextDecoder(encoding ?? "utf-8").decode(bytes);
}

export function isPart(value: unknown): value is Part {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function entriesOf(value: unknown): [string, Part][] {
  return isPart(value) ? Object.entries(value) : [];
}

export function listOf<Item = Part>(value: unknown): Item[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value as Item];
}
