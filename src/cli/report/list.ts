import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { Failure } from "./failures.js";

const PIECE_BYTES = 64 * 1024;

/** The failed items as the input had them. A list that would be short of one, or cut one in two, is refused whole. */
export function listOf(failures: Iterable<Failure>, terminator: string): Buffer[] {
  const pieces: Buffer[] = [];
  let text = "";
  for (const failure of failures) {
    for (const item of itemsOf(failure)) {
      if (item.includes(terminator)) {
        const cause = terminator === "\n" ? "a newline; use -0" : "a NUL; leave out -0";
        throw new FnshError(`item ${failure.index} (${show(item)}) holds ${cause}`);
      }
      text += item + terminator;
    }
    if (text.length < PIECE_BYTES) continue;
    pieces.push(toBuffer(text));
    text = "";
  }
  return [...pieces, toBuffer(text)];
}

/** A group's text is its items with newlines between them. */
function itemsOf({ index, item = "", parameters, itemHash, grouped, keyed }: Failure): readonly ByteString[] {
  if (keyed) refuse(index, "it is a group of --by, whose key is no item");
  if (itemHash) refuse(index, "the log has only its hash, as for a --pipe block or an item past 16 KiB");
  if (!parameters) return [item];
  if (parameters.join("\n") === item) return parameters;
  if (!grouped) return [item];
  if (parameters.some((parameter) => parameter.includes("\n")))
    refuse(index, "the log does not show where the items of its group end");
  return item.split("\n");
}

function refuse(index: number, cause: string): never {
  throw new FnshError(`item ${index} failed, and ${cause}; give the same command again with --resume`);
}
