import type { Form } from "./form.js";
import type { Lambda } from "./lambda.js";

/** Lines for stderr about slips in a lambda. People who come from xargs, find or GNU parallel write `{}` for the item. */
export function hintsFor({ original, names }: Lambda, form: Form): string[] {
  if (!original.includes("{}") || names.length > 0 || /\$(?:\{(?:\([^)]*\))?)?[#^=~]?[1-9@*]/.test(original)) return [];
  const advice =
    form === "command" ? "the item is appended to this command; without the f, it is $1" : "the item is $1";
  return [`fnsh: hint: {} is plain text here: ${advice}\n`];
}
