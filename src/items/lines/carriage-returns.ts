const LF = 10;
const CR = 13;
/** Text that has a CR and no LF in this many bytes ends its lines with CR. */
const SAMPLE_BYTES = 64 * 1024;

/**
 * Gives text whose lines end in CR alone, as some spreadsheets save it, an LF for each. In other text such a CR is data.
 * A header holds none, so there the first line end decides, and a slow source is not held up.
 */
export async function* withLineFeeds(chunks: AsyncIterable<Buffer>, hasHeader: boolean): AsyncGenerator<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of chunks) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    convert = conversionFor(head, hasHeader, false);
    if (convert) yield convert(head);
  }
  if (!convert) yield conversionFor(head, hasHeader, true)?.(head) ?? head;
}

function conversionFor(head: Buffer, hasHeader: boolean, isWhole: boolean): ((chunk: Buffer) => Buffer) | undefined {
  const [line, next] = head.toString("latin1", 0, SAMPLE_BYTES).split("\n", 2);
  if (hasHeader && /\r[^\r]/.test(line)) return replacingCrs();
  if (next === undefined && !isWhole && head.length < SAMPLE_BYTES) return undefined;
  return next === undefined && line.includes("\r") ? replacingCrs() : (chunk) => chunk;
}

function replacingCrs(): (chunk: Buffer) => Buffer {
  let previous = 0;
  return (chunk) => {
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte !== LF || previous !== CR) chunk[length++] = byte === CR ? LF : byte;
      previous = byte;
    }
    return chunk.subarray(0, length);
  };
}
