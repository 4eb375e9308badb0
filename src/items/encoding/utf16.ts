import { FnshError } from "../../base/errors.js";

/** Turns a stream into UTF-8. It throws at a fault, after giving out all that came before. */
export interface Decoder {
  write(chunk: Buffer): Iterable<Buffer>;
  end(): void;
}

const MARK_BYTES = 2;

/** For the bytes after the mark. TextDecoder would lose the good text before a fault, and not say where that is. */
export function utf16Decoder(endian: "little" | "big"): Decoder {
  let held = Buffer.alloc(0);
  let offset = MARK_BYTES;
  return {
    *write(chunk: Buffer): Iterable<Buffer> {
      const bytes = Buffer.concat([held, chunk]);
      const whole = wholeCharacterBytes(bytes, endian);
      const units = bytes.subarray(0, whole);
      const text = (endian === "big" ? units.swap16() : units).toString("utf16le");
      const fault = text.search(/\p{Surrogate}/u);
      yield Buffer.from(fault < 0 ? text : text.slice(0, fault));
      if (fault >= 0) throw broken(`half of a surrogate pair at byte ${offset + 2 * fault + 1}`);
      held = bytes.subarray(whole);
      offset += whole;
    },
    end(): void {
      if (held.length > 0) throw broken("it ends in the middle of a character");
    },
  };
}

/** Leaves out an odd byte, and the first half of a pair whose second is yet to come. */
function wholeCharacterBytes(bytes: Buffer, endian: "little" | "big"): number {
  const even = bytes.length & ~1;
  const highByte = bytes[even - (endian === "big" ? 2 : 1)];
  return highByte >= 0xd8 && highByte <= 0xdb ? even - 2 : even;
}

function broken(reason: string): FnshError {
  return new FnshError(`the input has a UTF-16 mark but is not valid UTF-16: ${reason}`);
}
