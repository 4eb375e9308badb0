import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toBuffer } from "../../../src/base/bytes.js";
import { MAX_PIECE_BYTES, scanSimply } from "../../../src/items/lines/scan.js";
import { fastestScan } from "../../../src/items/lines/simd.js";
import { FNSH, runScript } from "../../support/index.js";

test("this Node runs the SIMD scan", () => {
  expect(fastestScan()).not.toBe(scanSimply);
});

describe.each([
  ["the simple scan", scanSimply],
  ["the SIMD scan", fastestScan()],
])("%s", (_, scan) => {
  const [starts, ends] = [new Int32Array(MAX_PIECE_BYTES), new Int32Array(MAX_PIECE_BYTES)];

  function check(held: string, piece: string, terminator: string) {
    // What follows the piece is left from an earlier one.
    const bytes = toBuffer(held + piece + terminator.repeat(70));
    const { count, arePlain } = scan(bytes, held.length, (held + piece).length, terminator.charCodeAt(0), starts, ends);
    const lines = (held + piece).split(terminator).slice(0, -1);
    expect({
      lines: Array.from({ length: count }, (_, line) => bytes.toString("latin1", starts[line], ends[line])),
      arePlain,
    }).toEqual({ lines, arePlain: lines.every((line) => /[^\0- ]$/.test(line)) });
  }

  test("agrees with a string's own split", () => {
    const text = (units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 200, size: "max" });
    const pieces = fc.oneof(text([..."a! \r\n\0\x80\x8a\xff"]), text([..."!\x80\xff", "!\n", "\x80\0"]));
    const held = fc.constantFrom("", "a", "a\r", " ");
    fc.assert(fc.property(held, pieces.filter(Boolean), fc.constantFrom("\n", "\0"), check), { numRuns: 2000 });
  });

  test("finds a terminator at every place in a stride", () => {
    for (let length = 0; length <= 130; length++) check("", `${"x".repeat(length)}\n`, "\n");
  });

  test("has room for a piece that is all terminators", () => {
    check("held", "\n".repeat(MAX_PIECE_BYTES), "\n");
    check("", "a\nb\n", "\n");
  });
});

test.each([
  ["without WebAssembly", `node --import 'data:text/javascript,delete globalThis.WebAssembly' "$1"`],
  ["with too little address space for it", 'ulimit -v 4000000; node "$1"'],
])("a long list is read %s", async (_, start) => {
  const script = `seq 200000 | { ${start} folda '$1 + $2' 0; }`;
  const { stdout, stderr } = await runScript(script, { args: [FNSH] });
  expect({ stdout, stderr }).toEqual({ stdout: "20000100000\n", stderr: "" });
});
