import type { ByteString } from "../../../../base/bytes.js";
import { data, fixedTexts, type Step, type Text, transform } from "../../ir.js";
import type { Cut } from "../../runtime/programs.js";
import type { Context } from "../context.js";
import type { Input } from "./table.js";

const LAST = 2 ** 30;

/** `cut` with -b, -c, or -f with -d and -s, all written out. */
export function lowerCut(args: readonly Text[], _: Context, input?: Input): Step | undefined {
  const words = fixedTexts(args);
  const options = words && readOptions(words);
  if (!options || !input || !/^(?:b|c|d?fs?)$/.test([...options.keys()].sort().join(""))) return undefined;
  const spans = readList(options.get("f") ?? options.get("c") ?? options.get("b") ?? "");
  const delimiter = options.get("d") ?? "\t";
  if (!spans || !/^[\t -[\]-~]$/.test(delimiter)) return undefined;
  const value: Cut = {
    spans,
    delimiter: options.has("f") ? delimiter.charCodeAt(0) : undefined,
    skipsUndelimited: options.has("s"),
    isTrimmed: input.isTrimmed ?? false,
  };
  return transform("cut", input.steps, data(value));
}

function readOptions(words: ByteString[]): Map<string, ByteString> | undefined {
  const options = new Map<string, ByteString>();
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (!/^-(?:[bcdf]|s$)/.test(word) || options.has(word[1])) return undefined;
    options.set(word[1], word === "-s" ? "" : word.slice(2) || (words.shift() ?? ""));
  }
  return options;
}

/** Only a list that rises: busybox has its own way with overlaps. */
function readList(list: ByteString): Cut["spans"] | undefined {
  const spans: { first: number; last: number }[] = [];
  for (const entry of list.split(",")) {
    if (!/^(?:[1-9]\d{0,3})?(?:-(?:[1-9]\d{0,3})?)?$/.test(entry) || !/\d/.test(entry)) return undefined;
    const [low, high = low] = entry.split("-");
    const span = { first: Number(low || 1), last: Number(high || LAST) };
    if (span.last < span.first || span.first <= (spans.at(-1)?.last ?? 0)) return undefined;
    spans.push(span);
  }
  return spans;
}
