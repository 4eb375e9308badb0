import { show } from "../../argv/visible.js";
import { isAmbiguous } from "../../arith/notation.js";
import { type ByteList, entryAt } from "../../base/byte-list.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";

const POINT = 46;

/** Passes on records, and says so once if a number such as 1.500 stands in a file whose decimal mark is likely a comma. */
export async function* watchPoints(
  blocks: Blocks,
  hasSemicolons: () => boolean,
  hint: (text: string) => Promise<void>,
): AsyncGenerator<ItemBlock> {
  let found: string | undefined;
  for await (const block of blocks) {
    if (found === undefined && block.parameters && hasSemicolons()) {
      found = findAmbiguous(block.parameters.list);
      if (found)
        await hint(`${show(found)} is read as ${Number(found)}; if the point sets off thousands, add --decimal ,`);
    }
    yield block;
  }
}

function findAmbiguous(list: ByteList): string | undefined {
  for (let entry = 0; entry < list.count; entry++)
    if (list.bytes[list.ends[entry] - 4] === POINT && isAmbiguous(entryAt(list, entry))) return entryAt(list, entry);
  return undefined;
}
