import { toText } from "../../base/bytes.js";
import { splitNames } from "../../lambda/parse.js";
import { namesPick, type Use } from "./use.js";

/** What may differ from item to item, besides a named parameter. */
const VARIES = /\$\{?[#!]?[\d@*]|\$#|\$\(|\$\[|`|FNSH_(?:INDEX|SLOT)|RANDOM/;

/** A key is a template, where other tools take the name or the number of a column. */
export function constantKey(use: Use): string | undefined {
  if (!use.description?.input.isKeyed || !use.optionLambdas) return undefined;
  const [{ job, plan }] = use.optionLambdas;
  const { names, body } = splitNames(job.lambda.source);
  if (/^size\(.*\)$/.test(body)) return "a key is text, and size() is for the a forms: write --by '$(wc -c < $1)'";
  const readsName = plan.lambda.names.some((name) => new RegExp(`\\$\\{?#?${name}\\b`).test(body));
  if (names.includes("_") || readsName || VARIES.test(body)) return undefined;
  const column = namesPick(use) ? /^\$?([A-Za-z_]\w*)$/.exec(body)?.[1] : undefined;
  const example = column ? `|${column}| $${column}` : "$1";
  return `the key "${toText(body)}" is the same for every item, so there is one group: write --by '${example}'`;
}

/** `sort -k` and `cut -f` take a field's number. */
export function bareFieldNumber({ description }: Use): string | undefined {
  const texts = description?.input.records ? description.optionLambdas : [];
  const { option, source } = texts.find((text) => /^[1-9]\d?$/.test(text.source)) ?? {};
  return option && `${option} ${source} is ${source} for every item; for that field, write ${option} '$${source}'`;
}
