import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { entryAt } from "../../../src/base/byte-list.js";
import { fromText, toBuffer } from "../../../src/base/bytes.js";
import { MAX_ITEM_BYTES } from "../../../src/base/limits.js";
import { type SplitOptions, splitItems } from "../../../src/items/lines/split.js";

const utf16le = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").toString("latin1");
const utf16be = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16().toString("latin1");

/** Spoils each chunk once the next is asked for, as a real source may. */
async function* feed(pieces: Iterable<string>) {
  for (const piece of pieces) {
    const chunk = toBuffer(piece);
    yield chunk;
    chunk.fill("?");
  }
}

async function split(pieces: Iterable<string>, options: Partial<SplitOptions> = {}) {
  const items: string[] = [];
  try {
    for await (const block of splitItems(feed(pieces), { terminator: 10, ...options })) {
      expect(block.firstIndex).toBe(items.length + 1);
      expect(block.items.count).toBeGreaterThan(0);
      for (let i = 0; i < block.items.count; i++) items.push(entryAt(block.items, i));
    }
  } catch (error) {
    if (error.name !== "FnshError") throw error;
    return { items, error: error.message };
  }
  return { items };
}

function cut(input: string, sizes: number[]) {
  const pieces = [];
  for (let at = 0, turn = 0; at < input.length; at += pieces[turn++].length) {
    pieces.push(input.slice(at, at + sizes[turn % sizes.length]));
  }
  return pieces;
}

describe.each([
  ["in one chunk", (input: string) => [input]],
  ["a byte at a time", (input: string) => [...input]],
])("%s", (_, pieces) => {
  test.each<[string, string, string[], Partial<SplitOptions>?]>([
    ["nothing", "", []],
    ["empty lines", "\n\na\n\n", ["", "", "a", ""]],
    ["a last line without a newline", "a\nb", ["a", "b"]],
    ["bytes that resemble a newline", "\x8a\x0b\n\x0b\xff\t\n", ["\x8a\x0b", "\x0b\xff\t"]],
    ["CRLF", "a\r\n\r\nb\r", ["a", "", "b"]],
    ["a CR alone at the end", "a\n\r", ["a"]],
    ["other CRs", "\ra\rb\r\r\n", ["\ra\rb\r"]],
    ["a UTF-8 mark", "\xef\xbb\xbfa\n\xef\xbb\xbfb", ["a", "\xef\xbb\xbfb"]],
    ["only a UTF-8 mark", "\xef\xbb\xbf", []],
    ["only a UTF-16 mark", "\xff\xfe", []],
    ["part of a mark", "\xef\xbb", ["\xef\xbb"]],
    ["UTF-16 LE", utf16le("é😀\r\nਊĀ"), ["é😀", "ਊĀ"].map(fromText)],
    ["UTF-16 BE", utf16be("é😀\r\nਊĀ"), ["é😀", "ਊĀ"].map(fromText)],
    ["raw", "\xff\xfea\r\n\r", ["\xff\xfea\r", "\r"], { raw: true }],
    ["NUL-ended", "\xef\xbb\xbfa\r\n\0\0\x01\r\0\r", ["\xef\xbb\xbfa\r\n", "", "\x01\r", "\r"], { terminator: 0 }],
    ["skipEmpty", "\na\n\r\n \n", ["a", " "], { skipEmpty: true }],
    ["skipBlank", "\n 1 \n \t\r\n\x01\n ", [" 1 ", "\x01"], { skipBlank: true }],
  ])("%s", async (_, input, items, options) => {
    expect(await split(pieces(input), options)).toEqual({ items });
  });

  test.each<[string, string, string[], RegExp, Partial<SplitOptions>?]>([
    ["a NUL", "a\nb\nc\0d\ne\n", ["a", "b"], /^line 3 holds a NUL.*-0/],
    ["a NUL after skipped lines", "\n\na\n\0", ["a"], /^line 4 /, { skipEmpty: true }],
    ["a NUL in raw lines", "\0", [], /^line 1 /, { raw: true }],
    ["a NUL in UTF-16", utf16le("a\n\0"), ["a"], /^line 2 /],
    ["UTF-16 with an odd byte", `${utf16le("a\nb")}c`, ["a"], /UTF-16.*middle of a character/],
    ["UTF-16 that ends in half a pair", utf16be("a\n\ud83d"), ["a"], /UTF-16.*middle of a character/],
    ["UTF-16 with a lone first half", utf16le("a\n\ud83db\n"), ["a"], /UTF-16.*byte 7$/],
    ["UTF-16 with a lone second half", utf16be("a\nb\ude00\n"), ["a"], /UTF-16.*byte 9$/],
    ["UTF-32 LE", "\xff\xfe\0\0a\0\0\0", [], /UTF-32/],
    ["UTF-32 BE", "\0\0\xfe\xff\0\0\0a", [], /UTF-32/],
  ])("refuses %s", async (_, input, items, error, options) => {
    expect(await split(pieces(input), options)).toEqual({ items, error: expect.stringMatching(error) });
  });
});

test.each(["\n", "a\n", "\xef\n", "\xff\n", utf16le("\n"), utf16be("\n")])(
  "%j gives an item before more is read",
  async (input) => {
    async function* once() {
      yield toBuffer(input);
      throw new Error("read too far");
    }
    expect((await splitItems(once(), { terminator: 10 }).next()).value.items.count).toBe(1);
  },
);

test("every placing of newlines in eight bytes is found", async () => {
  const words = Array.from({ length: 256 }, (_, bits) => bits.toString(2).padStart(8, "0").replaceAll("1", "\n"));
  expect(await split([words.join("")])).toEqual({ items: words.join("").split("\n").slice(0, -1) });
});

test("stopping early closes the source", async () => {
  const source = feed(["a\n", "b\n"]);
  for await (const _ of splitItems(source, { terminator: 10 })) break;
  expect((await source.next()).done).toBe(true);
});

test("a huge chunk of empty lines loses none", async () => {
  expect((await split(["\n".repeat(200_000)])).items).toHaveLength(200_000);
});

describe("the limit on an item", () => {
  const longest = Array(MAX_ITEM_BYTES / 2 ** 20).fill("x".repeat(2 ** 20));

  test("allows the longest, whatever ends it", async () => {
    const { items, error } = await split(["a\n", ...longest, "\r", "\nb\n", ...longest]);
    expect([error, ...items.map((item) => item.length)]).toEqual([undefined, 1, MAX_ITEM_BYTES, 1, MAX_ITEM_BYTES]);
  });

  test.each(["x", "x\n", "\r\r"])("refuses %j more, and reads no further", async (more) => {
    function* pieces() {
      yield* ["a\n", ...longest, more];
      throw new Error("read too far");
    }
    expect(await split(pieces())).toEqual({ items: ["a"], error: expect.stringMatching(/^line 2 .*64 MiB/) });
  });
});

describe("wherever the chunks are cut", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });

  test("bytes split as a plain string does", async () => {
    const input = fc.string({ unit: fc.constantFrom(..."ab \t\r\n\n\x01\x0b\x80\x8a\xff"), size: "medium" });
    const flag = fc.boolean();
    const options = fc.record({ terminator: fc.constantFrom(10, 0), raw: flag, skipEmpty: flag, skipBlank: flag });
    const property = fc.asyncProperty(input, sizes, options, async (input, sizes, options) => {
      const isText = options.terminator === 10 && !options.raw;
      const lines = (isText ? input.replace(/\r(?=\n|$)/g, "") : input).split("\n");
      if (lines.at(-1) === "") lines.pop();
      const items = lines.filter((line) => (options.skipBlank ? /[^ \t\r]/.test(line) : line || !options.skipEmpty));
      const bytes = input.replaceAll("\n", String.fromCharCode(options.terminator));
      expect(await split(cut(bytes, sizes), options)).toEqual({ items });
    });
    await fc.assert(property, { numRuns: 1000 });
  });

  test("a list saved on Windows reads like a clean one", async () => {
    const lines = fc.array(fc.string({ unit: "grapheme" }));
    const save = fc.constantFrom(utf16le, utf16be, (text) => fromText(`\ufeff${text}`));
    const property = fc.asyncProperty(lines, save, sizes, async (lines, save, sizes) => {
      const saved = save(lines.map((line) => `${line}\r\n`).join(""));
      expect(await split(cut(saved, sizes))).toEqual({ items: lines.map(fromText) });
    });
    await fc.assert(property, { numRuns: 300 });
  });

  test("items longer than a chunk stay whole", async () => {
    const lengths = fc.array(fc.oneof(fc.nat(5), fc.integer({ min: 65_530, max: 65_540 }), fc.nat(300_000)));
    const property = fc.asyncProperty(lengths, fc.integer({ min: 1000, max: 200_000 }), async (lengths, size) => {
      const items = lengths.map((length, i) => "".padEnd(length, `${i}abcdef`));
      expect(await split(cut(items.map((item) => `${item}\n`).join(""), [size]))).toEqual({ items });
    });
    await fc.assert(property, { numRuns: 40 });
  });
});
