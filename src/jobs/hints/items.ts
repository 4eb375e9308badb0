import { fstatSync, type Stats, statSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import type { Facts } from "../../lambda/analysis/facts.js";
import type { VerbName } from "../../verbs/table.js";
import type { Records } from "../description.js";
import { optionsOfVerb } from "../options/table.js";
import type { Hint, Use } from "./use.js";

export function lateOption({ items = [], verb, facts, description, optionLambdas = [] }: Use): Hint | undefined {
  const options = items.filter((item) => isStrayOption(item, verb));
  if (options.length === 0) return undefined;
  const preview = options.find((item) => item === "--dry-run" || item === "--explain");
  const mayAct = ({ reachesOutside, changesState }: Facts): boolean => reachesOutside || changesState !== undefined;
  const hasEffects =
    verb === "rename"
      ? !description?.renaming?.onlyShows
      : [facts, ...optionLambdas.map(({ plan, job }) => analyse(plan.lambda, job.scope))].some(mayAct);
  return {
    text: `${show(options[0])} is an item here: put options before the lambda, or -- before the items`,
    harm: preview && hasEffects ? `${preview} is an item here, so the lambda will really run` : undefined,
    asksInScripts: true,
  };
}

export function listSeparator({ items = [] }: Use): string | undefined {
  const separator = items.find((item) => (item === ":::" || item === "::::") && !statOf(item));
  return separator && `${separator} is an item here: items follow the lambda directly, and --cross FILE adds a list`;
}

export function flagsForItems({ items = [], verb }: Use): string | undefined {
  if (verb === "pipe" || !items.every((item) => /^-[^\d.]/.test(item) && !statOf(item))) return undefined;
  if (!fstatSync(0).isFIFO()) return undefined;
  return `${show(items[0])} is an item here, so the pipe gives none: quote a command with its flags, as in 'rm -f'`;
}

export function fileForBlocks({ items = [], description }: Use): string | undefined {
  const takesText = description?.input.grouping?.by === "bytes";
  const file = takesText ? items.find((item) => statOf(item)?.isFile()) : undefined;
  return file && `--pipe sends the name, and not what the file holds: put --from ${show(file)} before the lambda`;
}

/** Names that have the separator in them may be meant to be split, as by `--fields _`. */
export function fileForRecords({ items = [], description }: Use): string | undefined {
  const { records } = description?.input ?? {};
  if (!records) return undefined;
  const isFileName = (item: ByteString): boolean => !isSplit(item, records) && statOf(item)?.isDirectory() === false;
  if (!items.every(isFileName)) return undefined;
  return `the record is the name, and not what the file holds: put --from ${show(items[0])} before the lambda`;
}

function isSplit(item: ByteString, records: Records): boolean {
  if (records.format === "fields") return item.includes(records.separator);
  return (records.format === "words" ? /\s/ : records.format === "csv" ? /[,;\t]/ : /\t/).test(item);
}

/** `-0` is a number. */
function isStrayOption(item: ByteString, verb: VerbName): boolean {
  if (item[0] !== "-" || !/^-\D/.test(item)) return false;
  const isOption = optionsOfVerb(verb).some(({ name, short, value }) => {
    if (item === `--${name}` || (short && item === `-${short}`)) return true;
    return value && (item.startsWith(`--${name}=`) || /^-(.)(?:\d+|auto)$/.exec(item)?.[1] === (short ?? ""));
  });
  return (isOption || item === "--help") && !statOf(item);
}

function statOf(path: ByteString): Stats | undefined {
  try {
    return statSync(toBuffer(path));
  } catch {
    return undefined;
  }
}
