import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import { type Output, sortOut, type VerbContext } from "../../verbs/events.js";
import type { Rename } from "./problems.js";
import type { PathStart } from "./template.js";

/** Runs the lambda for every item, and passes on what it prints aside from its value. */
export async function* computeNames(
  { evaluator, blocks }: VerbContext,
  { home, folder }: PathStart,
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
        const [index, from] = [indexAt(block, position), parameterAt(block, position, 0)];
        const to = values ? entryAt(values, position) : "";
        if (folder && parameterAt(block, position, folder.position) === "")
          renames.push({ index, from, to, fault: `$${folder.name} is empty, so the new name starts at the root` });
        else renames.push({ index, from, to: home ? home + to.slice(1) : to });
      }
    }
  }
  return renames;
}

function parameterAt({ items, parameters }: ItemBlock, position: number, offset: number): ByteString {
  if (!parameters) return offset === 0 ? entryAt(items, position) : "";
  const { list, firsts } = parameters;
  return firsts[position] + offset < firsts[position + 1] ? entryAt(list, firsts[position] + offset) : "";
}
