import { quoteWord } from "../../argv/targets/posix.js";
import { type ByteString, isUtf8, toText } from "../../base/bytes.js";
import { ignoredSignals } from "../../base/inherited.js";
import { findProgram } from "../shell.js";

const SHELL_NAME = /^[A-Za-z_]\w*$/;
const CHANGED_BY_SHELLS = ["PWD", "OLDPWD", "SHLVL", "_", "IFS", "OPTIND", "PS1", "PS2", "SHELLOPTS"];

type Environment = ReadonlyMap<string, ByteString>;

/**
 * What to give `spawn` so that a program gets exactly these words, this environment and our ignored signals. Node can
 * pass on only UTF-8, and resets every signal, so anything else goes by way of a shell.
 */
export function exactCommand(words: readonly ByteString[], environment: Environment): string[] {
  const exports = [...environment].filter(([name, value]) => !isUtf8(value) && SHELL_NAME.test(name));
  const ignored = ignoredSignals();
  const isText = exports.length === 0 && words.every(isUtf8);
  // A program that cannot start is left to `spawn`, whose error says why.
  if (isText && (ignored.length === 0 || !findProgram(toText(words[0]), process.env.PATH))) return words.map(toText);
  // env would take a program with an equals sign for one more variable.
  const all = environment.size === 0 || words[0].includes("=") ? words : [...undoShell(environment), ...words];
  // The shell's own parameters carry the words that need no escapes, since one argument has a limit of its own.
  const line = all.every(isUtf8)
    ? ['"$@"']
    : all.map((word, position) => (isUtf8(word) ? `"\${${position + 1}}"` : quoteWord(word, false)));
  const steps = [
    ...(ignored.length > 0 ? [`trap '' ${ignored.join(" ")}`] : []),
    ...exports.map(([name, value]) => `export ${name}=${quoteWord(value, false)}`),
    `exec ${line.join(" ")}`,
  ];
  return ["/bin/sh", "-c", toText(steps.join("; ")), "fnsh", ...all.map((word) => (isUtf8(word) ? toText(word) : ""))];
}

/** A call of env that puts back what the shell changes or drops, such as exported bash functions. */
function undoShell(environment: Environment): ByteString[] {
  const atRisk = [...environment].filter(([name]) => CHANGED_BY_SHELLS.includes(name) || !SHELL_NAME.test(name));
  return [
    "/usr/bin/env",
    ...CHANGED_BY_SHELLS.flatMap((name) => ["-u", name]),
    "--",
    ...atRisk.map(([name, value]) => `${name}=${value}`),
  ];
}
