import { didYouMean } from "../../argv/suggest.js";
import { show } from "../../argv/visible.js";
import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import type { Picking } from "../../items/json/picker.js";

const MOST_RECORDS = 100;
/** Where records come one by one, a key that the first lacks may be optional. */
const TRICKLED_RECORDS = 20;
const SHOWN_KEYS = 8;
const MAX_PARSED_BYTES = 1024 * 1024;

/** Passes on records of JSON, and says so if the first of them all lack a key. */
export async function* watchKeys(
  blocks: Blocks,
  { names, found }: Picking,
  hint: (text: string) => Promise<void>,
): AsyncGenerator<ItemBlock> {
  const keys = new Set<string>();
  let records = 0;
  let hasHinted = false;
  const missing = (): string | undefined =>
    hasHinted ? undefined : names.find((name, at) => name !== "_" && !found[at]);
  for await (const block of blocks) {
    const name = missing();
    const { items } = block;
    for (let position = 0; name && position < Math.min(items.count, MOST_RECORDS); position++) {
      const own = keysOf(entryAt(items, position));
      if (own) records++;
      for (const key of own ?? []) keys.add(key.replace(/\W/g, "_"));
    }
    const isSure = records >= (items.count > 1 ? 1 : TRICKLED_RECORDS);
    const others = [...keys].filter((key) => !names.includes(key));
    if (name && (isSure || didYouMean(name, others))) {
      await hint(describe(name, keys));
      hasHinted = true;
    }
    yield block;
  }
  const name = missing();
  if (name && records > 0) await hint(describe(name, keys));
}

/** Passes on lines of JSON, and says so if the first is all of an array whose elements look like the records. */
export async function* watchArrays(
  blocks: Blocks,
  names: readonly string[],
  hint: (text: string) => Promise<void>,
): AsyncGenerator<ItemBlock> {
  for await (const block of blocks) {
    const { bytes, starts, ends, count } = block.items;
    const opening =
      block.firstIndex === 1 ? bytes.toString("latin1", starts[0], Math.min(ends[0], starts[0] + 100)) : "";
    if (/^\s*\[\s*\{/.test(opening) && (count === 1 || names.length > 0))
      await hint("with --jsonl a whole array is one record; for a record from each of its objects, use --json");
    yield block;
  }
}

function describe(name: string, keys: ReadonlySet<string>): string {
  const listed = [...keys].slice(0, SHOWN_KEYS).map(show).join(", ") + (keys.size > SHOWN_KEYS ? ", …" : "");
  const advice = didYouMean(name, [...keys]) || (listed && `; they have ${listed}`);
  return `none of the first records has the key "${name}"${advice}`;
}

function keysOf(record: ByteString): string[] | undefined {
  if (!record.trimStart().startsWith("{")) return undefined;
  return record.length > MAX_PARSED_BYTES ? [] : keysIn(JSON.parse(record));
}

/** Its own keys, and then those one level down, which a name can reach too. */
function keysIn(object: object): string[] {
  const nested = Object.entries(object).flatMap(([key, value]) =>
    value?.constructor === Object ? Object.keys(value).map((inner) => `${key}_${inner}`) : [],
  );
  return [...Object.keys(object), ...nested];
}
