import { writeAll } from "../items/output.js";
import type { Form, Lambda } from "./lambda.js";

/** People who come from xargs, find or GNU parallel write `{}` for the item. */
export async function hintAtBraces({ original, names }: Lambda, form: Form): Promise<void> {
  if (!original.includes("{}") || names.length > 0 || /\$(?:\{(?:\([^)]*\))?)?[#^=~]?[1-9@*]/.test(original)) return;
  const advice =
    form === "command" ? "the item is appended to this command; without the f, it is $1" : "the item is $1";
  await writeAll(2, Buffer.from(`fnsh: hint: {} is plain text here: ${advice}\n`));
}
