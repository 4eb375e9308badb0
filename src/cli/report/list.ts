import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { Failure } from "./failures.js";

/** The failed items as the input had them. A list that would be short of one, or cut one in two, is refused whole. */
export function listOf(failures: readonly Failure[], terminator: string): ByteString[] {
  const items: ByteString[] = [];
  for (const { index, item, parameters, opening } of failures) {
    if (item === undefined)
      throw new FnshError(
        `item ${index} failed, and the log has only its hash, as for a --pipe block or an item past 16 KiB; ` +
          "give the same command again with --resume",
      );
    for (const member of (opening.grouped && parameters) || [item]) {
      if (member.includes(terminator))
        throw new FnshError(
          `item ${index} (${show(member)}) holds ${terminator === "\n" ? "a newline; use -0" : "a NUL; leave out -0"}`,
        );
      items.push(member);
    }
  }
  return items;
}

/** Whether fnsh may have joined this item from several, which the log does not tell from one with fields. */
export function mayBeJoined({ item, parameters, opening }: Failure): boolean {
  return !opening.grouped && parameters !== undefined && parameters.length > 1 && parameters.join(" ") === item;
}
