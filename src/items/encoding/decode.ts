import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { type Decoder, utf16Decoder } from "./utf16.js";

/**
 * Text as people save it, made plain: a leading byte-order mark is dropped, and UTF-16 becomes UTF-8.
 * Input without a mark passes through untouched. Bytes are held back only while they may still become a mark.
 */
export async function* decodeText(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let head: Buffer = Buffer.alloc(0);
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    if (decoder) {
      yield* decoder.write(chunk);
      continue;
    }
    head = head.length === 0 ? chunk : Buffer.concat([head, chunk]);
    const mayBeMark = MARKS.some(({ mark }) => mark.length > head.length && mark.startsWith(head.toString("latin1")));
    if (mayBeMark) head = Buffer.from(head);
    else decoder = yield* decodeHead(head);
  }
  decoder ??= yield* decodeHead(head);
  decoder.end();
}

const unchanged = (): Decoder => ({ write: (chunk) => [chunk], end: () => {} });

/** A mark comes before the shorter ones that it starts with. */
const MARKS: readonly { mark: ByteString; open: () => Decoder }[] = [
  { mark: "\xff\xfe\0\0", open: refuseUtf32 },
  { mark: "\0\0\xfe\xff", open: refuseUtf32 },
  { mark: "\xef\xbb\xbf", open: unchanged },
  { mark: "\xff\xfe", open: () => utf16Decoder("little") },
  { mark: "\xfe\xff", open: () => utf16Decoder("big") },
];

/** Whether a file that starts with these bytes is UTF-16 or UTF-32. */
export function isWideText(head: Buffer): boolean {
  return (markOf(head)?.open ?? unchanged) !== unchanged;
}

function markOf(head: Buffer): (typeof MARKS)[number] | undefined {
  return MARKS.find(({ mark }) => head.toString("latin1", 0, mark.length) === mark);
}

function* decodeHead(head: Buffer): Generator<Buffer, Decoder> {
  const { mark = "", open = unchanged } = markOf(head) ?? {};
  const decoder = open();
  yield* decoder.write(head.subarray(mark.length));
  return decoder;
}

function refuseUtf32(): never {
  throw new FnshError("the input is UTF-32, which is not supported; convert it with: iconv -f UTF-32 -t UTF-8");
}
