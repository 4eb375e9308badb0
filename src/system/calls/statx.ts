import type { QuickFileNumber } from "../../lambda/native/runtime/file-numbers.js";
import { loadStatx } from "./libc.js";

const AT_FDCWD = -100;
const AT_SYMLINK_NOFOLLOW = 0x100;
/** Which `stat` implies. */
const AT_NO_AUTOMOUNT = 0x800;
const PATH_MAX = 4096;
/** Each number's bit in the mask, and its place in `struct statx` in words of 32 bits. */
const FIELDS = { size: { bit: 0x200, word: 10 }, mtime: { bit: 0x40, word: 28 } };

/** One number of a file by Linux's own call. Node's `stat` makes an object and four dates, which costs as much as the call. */
export function openStatx(): QuickFileNumber | undefined {
  const libc = loadStatx();
  if (!libc) return undefined;
  // Memory of their own, which never moves.
  const [path, result] = [Buffer.from(new ArrayBuffer(PATH_MAX)), Buffer.from(new ArrayBuffer(256))];
  const [pathAddress, resultAddress] = [libc.address(path), libc.address(result)];
  const words = new Int32Array(result.buffer);
  return (bytes, start, end, { number, followsLinks }) => {
    if (end - start >= PATH_MAX) return undefined;
    for (let at = start; at < end; at++) {
      if (bytes[at] === 0) return undefined;
      path[at - start] = bytes[at];
    }
    path[end - start] = 0;
    const { bit, word } = FIELDS[number];
    const flags = AT_NO_AUTOMOUNT | (followsLinks ? 0 : AT_SYMLINK_NOFOLLOW);
    if (libc.statx(AT_FDCWD, pathAddress, flags, bit, resultAddress) !== 0 || (words[0] & bit) === 0) return undefined;
    return (words[word] >>> 0) + words[word + 1] * 2 ** 32;
  };
}
