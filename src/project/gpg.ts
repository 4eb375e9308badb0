import { type SpawnSyncOptions, type SpawnSyncReturns, spawnSync } from "node:child_process";
import { delimiter, isAbsolute } from "node:path";
import { spellOut } from "../argv/visible.js";
import { describeError, errorCode, FnshError } from "../base/errors.js";

const VERIFY_TIMEOUT_MS = 20_000;

/** GnuPG's status lines for an open signature file over these bytes. It asks no key server. */
export function gpgVerify(signature: number, bytes: Buffer): string {
  const offline = ["--no-auto-key-retrieve", "--disable-dirmngr"];
  // Our own list decides whom to trust, so the web of trust is not consulted.
  const args = ["--batch", "--no-tty", ...offline, "--trust-model", "always", "--status-fd", "1", "--verify"];
  const { stdout } = runGpg([...args, "--", "-&3", "-"], {
    input: bytes,
    stdio: ["pipe", "pipe", "ignore", signature],
    timeout: VERIFY_TIMEOUT_MS,
  });
  return stdout.toString("latin1");
}

/** A detached signature of an open file's exact bytes. Stdin stays the terminal, for the passphrase. */
export function gpgSign(file: number, key: string | undefined): Buffer {
  const signer = key === undefined ? [] : ["--local-user", key];
  const args = [...signer, "--no-textmode", "--armor", "--output", "-", "--detach-sign", "--", "-&3"];
  const { status, stdout, stderr } = runGpg(args, { stdio: ["inherit", "pipe", "pipe", file] });
  if (status === 0) return stdout;
  throw new FnshError(spellOut(stderr.toString("latin1").trim().split("\n").at(-1) || "gpg failed"));
}

function runGpg(args: readonly string[], options: SpawnSyncOptions): SpawnSyncReturns<Buffer> {
  // With "." or "node_modules/.bin" on PATH, the project that is being checked could bring its own gpg.
  const PATH = process.env.PATH?.split(delimiter).filter(isAbsolute).join(delimiter) || "/usr/bin:/bin";
  const env = { ...process.env, PATH };
  const result = spawnSync("gpg", ["--enable-special-filenames", ...args], { ...options, env, encoding: "buffer" });
  const code = errorCode(result.error);
  if (code === "ENOENT") throw new FnshError("gpg was not found: install GnuPG");
  if (code === "ETIMEDOUT") throw new FnshError(`gpg gave no answer in ${VERIFY_TIMEOUT_MS / 1000} seconds`);
  // gpg leaves the bytes unread when it finds no signature, and its status lines say so.
  if (result.error && result.status === null) throw new FnshError(`cannot run gpg: ${describeError(result.error)}`);
  if (result.signal) throw new FnshError(`gpg was ended by ${result.signal}`);
  return result;
}
