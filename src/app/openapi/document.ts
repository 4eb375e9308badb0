import { CORE_SCHEMA, load, mergeTag } from "js-yaml";
import { describeError, UsageError } from "../../base/errors.js";
import { decodeText } from "../api/sources.js";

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
