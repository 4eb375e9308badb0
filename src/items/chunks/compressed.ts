import { closeSync, openSync, readSync } from "node:fs";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";

export interface Compression {
  readonly name: string;
  readonly marks: readonly ByteString[];
  /** A command that writes out the contents, for those that we do not read. */
  readonly unpacker?: string;
}

/** bzip2 starts with plain letters, so its marks go on through the block size to that of a block, or of the end. */
const BZIP2_MARKS = [..."123456789"].flatMap((size) => [`BZh${size}1AY&SY`, `BZh${size}\x17rE8P\x90`]);

const COMPRESSIONS: readonly Compression[] = [
  { name: "compressed with gzip", marks: ["\x1f\x8b\x08"] },
  { name: "compressed with zstd", marks: ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"], unpacker: "zstd -dc" },
  { name: "compressed with xz", marks: ["\xfd7zXZ\0"], unpacker: "xz -dc" },
  { name: "compressed with bzip2", marks: BZIP2_MARKS, unpacker: "bzip2 -dc" },
  { name: "compressed with lz4", marks: ["\x04\x22\x4d\x18"], unpacker: "lz4 -dc" },
  {
    name: "a zip archive, or a spreadsheet that is yet to be saved as CSV",
    marks: ["PK\x03\x04", "PK\x05\x06"],
    unpacker: "unzip -p",
  },
];

const LONGEST_MARK = 10;

/** For the first bytes of a file. */
export function compressionOf(head: Buffer): Compression | undefined {
  const text = head.toString("latin1", 0, LONGEST_MARK);
  return COMPRESSIONS.find(({ marks }) => marks.some((mark) => text.startsWith(mark)));
}

/** For a regular file, or "-" for stdin if that is one. Its size then says nothing of how much there is to read. */
export function isCompressedFile(path: ByteString): boolean {
  const descriptor = path === "-" ? 0 : openSync(toBuffer(path), "r");
  try {
    const head = Buffer.alloc(LONGEST_MARK);
    return compressionOf(head.subarray(0, readSync(descriptor, head, 0, head.length, 0))) !== undefined;
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
}

/**
 * The contents of gzip, and other bytes as they are. Other compression is refused by name, unless `passesOthers`.
 * Bytes are held back only while they may still become a mark.
 */
export async function* unpacked(
  chunks: AsyncIterable<Buffer>,
  name: string,
  passesOthers = false,
): AsyncGenerator<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const rest = { [Symbol.asyncIterator]: () => iterator };
  try {
    const head = await readHead(iterator);
    const compression = compressionOf(head);
    if (compression && !compression.unpacker) {
      yield* (await import("./gzip.js")).gunzip(head, rest, name);
      return;
    }
    if (compression && !passesOthers)
      throw new FnshError(
        `${name} is ${compression.name}; only gzip is read as it is, so pipe it in from: ${compression.unpacker} FILE`,
      );
    if (head.length > 0) yield head;
    yield* rest;
  } finally {
    await iterator.return?.();
  }
}

async function readHead(iterator: AsyncIterator<Buffer>): Promise<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  for (;;) {
    const { done, value } = await iterator.next();
    if (done) return head;
    head = head.length === 0 ? value : Buffer.concat([head, value]);
    const text = head.toString("latin1", 0, LONGEST_MARK);
    if (!COMPRESSIONS.some(({ marks }) => marks.some((mark) => mark.length > text.length && mark.startsWith(text))))
      return head;
    head = Buffer.from(head);
  }
}
