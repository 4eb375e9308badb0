import { toText } from "../../base/bytes.js";
import { splitNames } from "../../lambda/parse.js";
import type { OptionLambda } from "../../run/option-lambda.js";
import type { Input } from "../description.js";

/** What may differ from item to item, besides a named parameter. */
const VARIES = /\$\{?[#!]?[\d@*]|\$#|\$\(|\$\[|`|FNSH_(?:INDEX|SLOT)|RANDOM/;

/** A key is a template, where other tools take the name or the number of a column. */
export function keyHint({ job, plan }: OptionLambda, { hasHeader, records }: Input): string | undefined {
  const { names, body } = splitNames(job.lambda.source);
  if (/^size\(.*\)$/.test(body)) return "a key is text, and size() is for the a forms: write --by '$(wc -c < $1)'";
  const readsName = plan.lambda.names.some((name) => new RegExp(`\\$\\{?#?${name}\\b`).test(body));
  // The number of a field has a hint of its own.
  if (records && /^[1-9]\d?$/.test(body)) return undefined;
  if (names.includes("_") || readsName || VARIES.test(body)) return undefined;
  const namesPick = hasHeader || records?.format.startsWith("json");
  const column = namesPick ? /^\$?([A-Za-z_]\w*)$/.exec(body)?.[1] : undefined;
  const example = column ? `|${column}| $${column}` : "$1";
  return `the key "${toText(body)}" is the same for every item, so there is one group: write --by '${example}'`;
}
