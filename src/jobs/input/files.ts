import { accessSync, constants } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";

/** The items of several files in turn, numbered as one list. Each is opened only when its turn comes. */
export function inTurn(paths: readonly ByteString[], open: (path: ByteString) => Promise<Blocks>): Blocks {
  for (const path of paths) checkReadable(path);
  return (async function* (): AsyncGenerator<ItemBlock> {
    let given = 0;
    for (const path of paths) {
      for await (const block of namingFaults(await open(path), path)) {
        yield { ...block, firstIndex: given + 1 };
        given += block.items.count;
      }
    }
  })();
}

/** With several lists, a line number alone does not say where the fault is. */
export async function* namingFaults(blocks: Blocks, file: ByteString): AsyncGenerator<ItemBlock> {
  try {
    yield* blocks;
  } catch (error) {
    if (!(error instanceof FnshError) || error.message.includes(show(file))) throw error;
    throw new FnshError(`${show(file)}: ${error.message}`, error.status);
  }
}

function checkReadable(path: ByteString): void {
  try {
    if (path !== "-") accessSync(toBuffer(path), constants.R_OK);
  } catch (error) {
    throw new UsageError(`cannot read ${show(path)}: ${describeError(error)}`);
  }
}
