import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import { type Output, sortOut, type VerbContext } from "../../verbs/events.js";
import type { Rename } from "./problems.js";

/** Runs the lambda for every item, and passes on what it prints aside from its value. */
export async function* computeNames(
  { evaluator, blocks }: VerbContext,
  failFast: boolean,
): AsyncGenerator<Output, Rename[]> {
  const renames: Rename[] = [];
  for await (const event of sortOut(evaluator.run(blocks), false)) {
    if (event.kind === "output") yield event;
    else if (event.kind === "failure") {
      const { item, fault, status } = event;
      const from = item.parameters[0] ?? "";
      renames.push({ index: item.index, from, to: "", fault: fault || `the lambda failed with status ${status}` });
      // The other names would be checked against a list with gaps.
      if (failFast) return renames.slice(-1);
    } else {
      const { block, values } = event;
      for (let position = event.from; position < event.to; position++) {
        const to = values ? entryAt(values, position) : "";
        renames.push({ index: indexAt(block, position), from: fileAt(block, position), to });
      }
    }
  }
  return renames;
}

function fileAt({ items, parameters }: ItemBlock, position: number): ByteString {
  if (!parameters) return entryAt(items, position);
  const { list, firsts } = parameters;
  return firsts[position] < firsts[position + 1] ? entryAt(list, firsts[position]) : "";
}
