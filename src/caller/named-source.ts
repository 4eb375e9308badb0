import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { singleQuote } from "../argv/posix-word.js";
import { type ByteString, fromText } from "../base/bytes.js";
import type { Dialect } from "../lambda/scope.js";

/**
 * Code that makes this definition. bash complains in the name of the file in which a function was defined, and counts
 * that file's lines, so there it goes through a one-line file of ours that is called `lambda`.
 */
export function definedAsLambda(definition: ByteString, dialect: Dialect): ByteString {
  if (dialect !== "bash" || !existsSync(process.argv[1] ?? "")) return definition;
  const file = join(dirname(realpathSync(process.argv[1])), "..", "lambda");
  if (!file.endsWith("/dist/lambda") || !existsSync(file)) return definition;
  return `builtin source ${singleQuote(fromText(file))} ${singleQuote(definition)}`;
}
