import type { ByteString } from "../base/bytes.js";
import { errorCode, FnshError } from "../base/errors.js";
import { readCode, withFile } from "./files.js";
import { gpgVerify } from "./gpg.js";
import { readTrustList } from "./trust-list.js";

/** The status lines of one signature: each keyword with its fields. */
type Status = ReadonlyMap<string, readonly string[]>;

const BINARY_CLASS = "00";
const NO_SIGNATURE = "its .sig file is not a detached GnuPG signature";

const FAULTS: readonly (readonly [keyword: string, reason: (key: string) => string])[] = [
  ["BADSIG", () => "it has changed since it was signed"],
  ["REVKEYSIG", (key) => `the key ${key} that signed it is revoked`],
  ["EXPKEYSIG", (key) => `the key ${key} that signed it has expired`],
  ["EXPSIG", () => "its signature has expired"],
  ["NO_PUBKEY", (key) => `it is signed by the unknown key ${key} (see gpg --import)`],
  ["ERRSIG", (key) => `gpg cannot check its signature by the key ${key}`],
];

/** A file's bytes and the trusted key that signed exactly those. Otherwise it throws the reason. */
export function readVerified(file: ByteString): { bytes: Buffer; signer: string } {
  const bytes = withFile(file, "it", readCode);
  const trusted = readTrustList();
  const signatures = parseStatus(checkSignatureFile(`${file}.sig`, bytes));
  const faults = signatures.map((status) => findFault(status, trusted));
  const good = signatures[faults.indexOf(undefined)];
  if (!good) throw new FnshError(faults[0] ?? NO_SIGNATURE);
  return { bytes, signer: primaryKey(good) };
}

function checkSignatureFile(path: ByteString, bytes: Buffer): string {
  try {
    return withFile(path, "its .sig file", (signature) => gpgVerify(signature, bytes));
  } catch (error) {
    if (errorCode(error) === "ENOENT") throw new FnshError("it has no signature (see fnsh sign)");
    throw errorCode(error) === "EACCES" ? new FnshError("its .sig file cannot be read") : error;
  }
}

/** The exit status cannot serve: it is 0 for a revoked key, and 2 for a good signature beside an unknown one. */
function parseStatus(text: string): Status[] {
  const signatures: Map<string, string[]>[] = [];
  for (const line of text.split("\n")) {
    const [prefix, keyword, ...fields] = line.split(" ");
    if (prefix !== "[GNUPG:]") continue;
    // A signed message carries its own text, and says nothing about ours.
    if (keyword === "PLAINTEXT") return [];
    if (keyword === "NEWSIG") signatures.push(new Map());
    else signatures.at(-1)?.set(keyword, fields);
  }
  return signatures;
}

function findFault(status: Status, trusted: readonly string[]): string | undefined {
  for (const [keyword, reason] of FAULTS) {
    const fields = status.get(keyword);
    if (fields) return reason(primaryKey(status) || fields[0]);
  }
  const valid = status.get("VALIDSIG");
  if (!valid || !status.has("GOODSIG")) return NO_SIGNATURE;
  if (valid[8] !== BINARY_CLASS) return "its signature is in text mode, which fits other bytes too (see fnsh sign)";
  const primary = primaryKey(status);
  if (trusted.includes(primary) || trusted.includes(valid[0])) return undefined;
  return `it is signed by the key ${primary}, which is not trusted (see fnsh trust)`;
}

function primaryKey(status: Status): string {
  return status.get("VALIDSIG")?.[9] ?? "";
}
