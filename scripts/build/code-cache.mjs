import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { cacheStamp, wrap } from "./cache-format.cjs";

const WARM_UP = fileURLToPath(new URL("warm-up.cjs", import.meta.url));

/** A command's bundle and V8's compiled form of it, as pairs of path and contents. load-command.cjs reads them. */
export function withCodeCache(path, code) {
  // Code that is loaded from a cache cannot use a real import(), and is read as ASCII.
  if (/\bimport\(/.test(code)) return [[path, code]];
  // esbuild escapes all but regular expressions. To go without the cache would slow every start, unnoticed.
  const wide = /[^\0-\x7f].{0,40}/.exec(code)?.[0];
  if (wide) throw new Error(`${path} must be ASCII for its code cache: write \\u escapes in ${wide}`);
  const source = wrap(createHash("sha256").update(code).digest("hex"), code);
  const { output, status } = spawnSync(process.execPath, [WARM_UP, basename(path, ".cjs")], {
    input: source,
    stdio: ["pipe", "ignore", "inherit", "pipe"],
    maxBuffer: Number.POSITIVE_INFINITY,
    timeout: 60_000,
  });
  if (status !== 0) throw new Error(`${path} failed while its code cache was made`);
  return [
    [path, source],
    [path.replace(/\.cjs$/, ".cache"), Buffer.concat([Buffer.from(cacheStamp(source)), output[3]])],
  ];
}
