import type { Blocks } from "../../base/item-block.js";
import type { Description } from "../description.js";
import { type Consumer, openItems, type Reading, rulesOf } from "./source.js";

/** The items that a description names. */
export async function openInput(description: Description, reading: Reading, consumer: Consumer): Promise<Blocks> {
  const { input } = description;
  if (
    !input.records &&
    !input.grouping &&
    input.delimiter === undefined &&
    input.lists.length === 0 &&
    input.files.length <= 1
  )
    return openItems(input, reading, rulesOf(description));
  return (await import("./shaped.js")).openShapedInput(description, reading, consumer);
}
