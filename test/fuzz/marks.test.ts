import fc from "fast-check";
import { expect } from "vitest";
import { MarkScanner } from "../../src/run/workers/marks.js";
import { fuzz, soup } from "./harness.js";

const SECRET = "k3k3y";
const MARK = `\x1e${SECRET}`;
const NEAR_MARKS = ["\x1e", "\x1ek3", "\x1ek3k3", "k3k3", "\n", "I", "0", "255", "text"];
const KINDS = { R: "ready", D: "wantsStdin", I: "itemEnded", E: "batchEnded", B: "remoteBegan", X: "remoteExited" };
const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });

/** What the listener hears, with each mark written as «itemEnded0». Every chunk comes in the same buffer, as from a pipe. */
function scan(stream: string, chunkSizes: number[]) {
  let heard = "";
  const scanner = new MarkScanner(SECRET, {
    text: (bytes, start, end) => (heard += bytes.toString("latin1", start, end)),
    mark: (kind, value) => (heard += `«${kind}${value}»`),
  });
  const buffer = Buffer.alloc(stream.length);
  for (let at = 0, turn = 0; at < stream.length; turn++) {
    const length = buffer.write(stream.slice(at, at + chunkSizes[turn % chunkSizes.length]), "latin1");
    scanner.scan(buffer.subarray(0, length));
    at += length;
  }
  scanner.finish();
  return heard;
}

const output = soup(NEAR_MARKS, 6).filter((text) => !text.includes(MARK));
const messages = fc.array(fc.tuple(output, fc.constantFrom(...Object.keys(KINDS)), fc.nat()));

fuzz("output and marks come apart wherever a stream is cut", 2000, fc.tuple(messages, output, sizes), (input) => {
  const [list, last, chunkSizes] = input;
  const stream = list.map(([text, kind, value]) => `${text}${MARK}${kind}${value}\n`).join("") + last;
  expect(scan(stream, chunkSizes)).toBe(
    list.map(([text, kind, value]) => `${text}«${KINDS[kind]}${value}»`).join("") + last,
  );
});

fuzz("garbled marks read the same in any chunks", 2000, fc.tuple(soup([...NEAR_MARKS, MARK], 30), sizes), (input) => {
  const [stream, chunkSizes] = input;
  expect(scan(stream, chunkSizes)).toBe(scan(stream, [stream.length]));
});
