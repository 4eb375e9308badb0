import { INPUT_OPTIONS } from "../../cli/verb/input/options.js";
import type { Request } from "../../cli/verb/request.js";
import type { Blocks } from "../../run/events.js";
import type { Consumer } from "./shaped.js";
import { openItems, type Reading, rulesOf } from "./source.js";

/** The list that a command line names. */
export async function openInput(request: Request, reading: Reading, consumer: Consumer): Promise<Blocks> {
  if (!INPUT_OPTIONS.some(({ name }) => request.options.has(name)))
    return openItems(request, reading, rulesOf(request));
  return (await import("./shaped.js")).openShapedInput(request, reading, consumer);
}
