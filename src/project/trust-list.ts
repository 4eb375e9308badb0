import { existsSync, mkdirSync, readFileSync, realpathSync, rmdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { show } from "../argv/visible.js";
import { type ByteString, fromText, toText } from "../base/bytes.js";
import { describeError, errorCode, FnshError, UsageError } from "../base/errors.js";
import { withFile } from "./files.js";
import { replaceFile } from "./replace-file.js";

const VERSION = 1;
const FINGERPRINT = /^([0-9A-F]{40}|[0-9A-F]{64})$/;
const LOCK_WAIT_MS = 10_000;

/** The fingerprints of the keys whose project files load. */
export function readTrustList(): string[] {
  const path = fromText(trustListPath());
  try {
    return parseList(withFile(path, "it", (descriptor) => readFileSync(descriptor, "utf8")));
  } catch (error) {
    if (errorCode(error) === "ENOENT") return [];
    throw new FnshError(`cannot use the trust list ${show(path)}: ${describeError(error)}`);
  }
}

/** Changes the list under a lock, so that a change made at the same time cannot bring back a removed key. */
export async function changeTrustList(change: (keys: string[]) => string[]): Promise<void> {
  const path = trustListPath();
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    await takeLock(`${path}.lock`);
    try {
      const text = JSON.stringify({ version: VERSION, keys: change(readTrustList()) }, undefined, 2);
      // A link into a folder of dotfiles stays a link.
      replaceFile(fromText(existsSync(path) ? realpathSync(path) : path), `${text}\n`, 0o600);
    } finally {
      rmdirSync(`${path}.lock`);
    }
  } catch (error) {
    if (error instanceof FnshError) throw error;
    throw new FnshError(`cannot write the trust list ${show(fromText(path))}: ${describeError(error)}`);
  }
}

/** A fingerprint as GnuPG's status lines spell it. Key IDs are refused, since they can be forged. */
export function parseFingerprint(word: ByteString): string {
  const fingerprint = toText(word).replace(/\s/g, "").replace(/^0x/i, "").toUpperCase();
  if (FINGERPRINT.test(fingerprint)) return fingerprint;
  throw new UsageError(`expected a full fingerprint of 40 or 64 hex digits (see gpg --fingerprint), got ${show(word)}`);
}

function trustListPath(): string {
  const configured = process.env.XDG_CONFIG_HOME ?? "";
  // A relative path would let the project that is being entered bring its own list.
  const folder = isAbsolute(configured) ? configured : join(homedir(), ".config");
  if (!isAbsolute(folder)) throw new FnshError("cannot find the trust list: HOME is not an absolute path");
  return join(folder, "fnsh", "trust.json");
}

function parseList(text: string): string[] {
  const { version, keys } = parseJson(text) ?? {};
  if (typeof version === "number" && version > VERSION)
    throw new FnshError(`it has version ${version}, which needs a newer fnsh`);
  const isFingerprint = (key: unknown): boolean => typeof key === "string" && FINGERPRINT.test(key);
  if (version === VERSION && Array.isArray(keys) && keys.every(isFingerprint)) return keys;
  throw new FnshError("it is damaged: mend it or remove it");
}

function parseJson(text: string): { version?: unknown; keys?: unknown } | undefined {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

async function takeLock(lock: string): Promise<void> {
  for (const deadline = Date.now() + LOCK_WAIT_MS; Date.now() < deadline; await setTimeout(20)) {
    try {
      mkdirSync(lock);
      return;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
  throw new FnshError(`the trust list is locked: if no other fnsh trust is running, remove ${show(fromText(lock))}`);
}
