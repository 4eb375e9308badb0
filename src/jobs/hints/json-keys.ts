import { didYouMean } from "../../argv/suggest.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import type { ItemBlock } from "../../base/item-block.js";
import { textsOf } from "../../items/rows.js";
import type { Blocks } from "../../run/events.js";

const MOST_RECORDS = 1000;
/** Where records come one by one, a key that the first lacks may be optional. */
const TRICKLED_RECORDS = 20;
const SHOWN_KEYS = 8;

/** Passes on lines of JSON, and says so if the first of them all lack a key that the lambda names. */
export async function* watchKeys(
  lines: Blocks,
  names: readonly string[],
  hint: (text: string) => Promise<void>,
): AsyncGenerator<ItemBlock> {
  const keys = new Set<string>();
  let missing = names.filter((name) => name !== "_");
  let records = 0;
  for await (const block of lines) {
    for (const text of missing.length > 0 ? textsOf(block).slice(0, MOST_RECORDS) : []) {
      const found = keysOf(text);
      if (!found) continue;
      records++;
      for (const key of found) keys.add(key.replace(/\W/g, "_"));
      missing = missing.filter((name) => !keys.has(name));
      if (missing.length === 0) break;
    }
    const isSure = records >= (block.items.count > 1 ? 1 : TRICKLED_RECORDS);
    const others = [...keys].filter((key) => !names.includes(key));
    if (missing.length > 0 && (isSure || didYouMean(missing[0], others))) {
      await hint(describe(missing[0], keys));
      missing = [];
    }
    yield block;
  }
  if (missing.length > 0 && records > 0) await hint(describe(missing[0], keys));
}

function describe(name: string, keys: ReadonlySet<string>): string {
  const listed = [...keys].slice(0, SHOWN_KEYS).map(show).join(", ") + (keys.size > SHOWN_KEYS ? ", …" : "");
  const advice = didYouMean(name, [...keys]) || (listed && `; they have ${listed}`);
  return `none of the first records has the key "${name}"${advice}`;
}

function keysOf(line: ByteString): string[] | undefined {
  try {
    return line.trimStart().startsWith("{") ? Object.keys(JSON.parse(line)) : undefined;
  } catch {
    // The reader reports it.
    return undefined;
  }
}
