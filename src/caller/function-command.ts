import { asciiQuote } from "../argv/posix-word.js";
import { type ByteString, toText } from "../base/bytes.js";
import { readEnvironment } from "../base/invocation.js";
import { declareEverything } from "../run/closure-text.js";
import { findShell } from "../run/shell.js";
import type { Caller } from "./message.js";
import { scopeFromCaller } from "./scope.js";

/** A fresh shell and the script for it, if the command is one of the caller's functions. */
export function scriptForFunction(
  words: readonly ByteString[],
  caller: Caller,
): { shell: readonly string[]; script: ByteString } | undefined {
  const scope = scopeFromCaller(caller, caller.dialect, readEnvironment());
  if (!scope.functions.has(words[0])) return undefined;
  const script = `${declareEverything(scope)}\n${words.map(asciiQuote).join(" \\\n")}\n`;
  return { shell: findShell(toText(caller.program), process.env.PATH).command, script };
}
