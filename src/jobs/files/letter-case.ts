import { type Dir, existsSync, opendirSync, readdirSync } from "node:fs";
import { type ByteString, fromText, isAscii, toBuffer, toText } from "../../base/bytes.js";

/** The same for all spellings that a disk which ignores letter case takes for one. */
export function withoutCase(path: ByteString): ByteString {
  if (isAscii(path)) return path.toLowerCase();
  const text = toText(path);
  // Bytes that are no text must not all become one character.
  return fromText(text) === path ? fromText(text.normalize("NFC").toLowerCase()) : path;
}

/** Tries one of the folder's names in the other case. Nothing, if it has none to try. */
export function ignoresCase(folder: ByteString): boolean | undefined {
  let listing: Dir | undefined;
  try {
    listing = opendirSync(toBuffer(folder), { encoding: "latin1" });
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
      const other = entry.name.replace(/[a-z]/i, (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 0x20));
      if (other === entry.name) continue;
      return existsSync(toBuffer(`${folder}/${other}`)) && !readdirSync(toBuffer(folder), "latin1").includes(other);
    }
  } catch {
    // It cannot be read, so it tells nothing.
  } finally {
    listing?.closeSync();
  }
  return undefined;
}
