import { expect, test } from "vitest";
import { joinChunks, recycle } from "../../../src/run/workers/chunks.js";

const chunkOf = (letter) => joinChunks([Buffer.alloc(50_000, letter)], 50_000);

test("memory is used again only once, and only when its whole chunk has been given back", () => {
  const first = chunkOf("a");
  recycle(first.subarray(0, 30_000));
  expect(chunkOf("b").buffer === first.buffer).toBe(false);
  recycle(first);
  recycle(first);
  expect([chunkOf("c").buffer === first.buffer, chunkOf("d").buffer === first.buffer]).toEqual([true, false]);
});
