import { expect } from "vitest";
import { itemAt } from "../../src/base/item-block.js";
import { openInput } from "../../src/jobs/input/open.js";
import { describeRun, type VerbArguments } from "../../src/jobs/options/describe.js";
import { splitNames } from "../../src/lambda/parse.js";

/** The text in chunks of one size, in memory that is used again as a real source's is. */
export async function* chunksOf(text: string, size = 65536) {
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < text.length; at += size)
    yield buffer.subarray(0, buffer.write(text.slice(at, at + size), "latin1"));
}

/** The items, and the message of the error that ended them. */
export async function collect(blocks: AsyncIterable<Parameters<typeof itemAt>[0]>) {
  const items: ReturnType<typeof itemAt>[] = [];
  let error: string | undefined;
  try {
    for await (const block of blocks) for (let at = 0; at < block.items.count; at++) items.push(itemAt(block, at));
  } catch (thrown) {
    error = (thrown as Error).message;
  }
  return { items, error, parameters: items.map((item) => item.parameters), texts: items.map((item) => item.text) };
}

/** What the command would read from the text with these options, and all that it says of it. */
export async function readInput(options: string, lambda: string, text: string, size?: number) {
  const given = options.split(" ").map((word) => {
    const [name, value = ""] = word.slice(2).split("=");
    return { name, value };
  });
  const source = { kind: "bytes", chunks: chunksOf(text, size) } as const;
  const call = { command: "map", lambda, initial: "", source, options: given, spell: (name) => `--${name}` };
  const said: string[] = [];
  const warn = async (line: string) => void said.push(line);
  const consumer = {
    names: splitNames(lambda).names,
    jobs: 1,
    readsNumbers: false,
    needsText: true,
    hint: async () => {},
    warn,
  };
  const reading = { blocking: false, signal: new AbortController().signal, beforeRead: async () => {} };
  const result = await collect(await openInput(describeRun(call as VerbArguments), reading, consumer));
  return { ...result, said, rows: result.parameters.map((fields) => fields.join("|")) };
}

/** The same, which must not depend on the size of the chunks. */
export async function readInAnyChunks(options: string, lambda: string, text: string, sizes = [1, 3, 7]) {
  const whole = await readInput(options, lambda, text);
  for (const size of sizes) expect(await readInput(options, lambda, text, size), `in chunks of ${size}`).toEqual(whole);
  return whole;
}

export const bytesOf = (text: string) => Buffer.from(text).toString("latin1");
