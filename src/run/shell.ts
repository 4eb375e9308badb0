import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import { UsageError } from "../base/errors.js";
import { IS_WINDOWS } from "../base/windows.js";
import type { Dialect } from "../lambda/scope.js";

export interface Shell {
  readonly dialect: Dialect;
  /** The program and the arguments that start it with no start-up files. */
  readonly command: readonly string[];
}

const DIALECTS: readonly [RegExp, Dialect, ...string[]][] = [
  [/^bash/, "bash", "--norc", "--noprofile"],
  [/^zsh/, "zsh", "-f"],
  [/^(?:ksh|ksh93)$/, "ksh"],
  [/^dash/, "dash"],
  [/^busybox/, "busybox"],
];

/** The shell that runs lambdas: the one named, else bash, else sh. */
export function findShell(name: string | undefined, path: string | undefined): Shell {
  // None is ever started there, and a native lambda needs only the dialect.
  if (IS_WINDOWS) return describeShell(name ?? "/bin/bash");
  if (name === undefined) return findShell(findProgram("bash", path) ? "bash" : "/bin/sh", path);
  const program = findProgram(name.replace(/busybox (?:a?sh)$/, "busybox"), path);
  if (!program) throw new UsageError(`cannot find the shell "${name}"`);
  return describeShell(program, basename(realpathSync(program)));
}

/** `realName` is the program's name past any link, which tells what an `sh` really is. */
export function describeShell(program: string, realName: string = basename(program)): Shell {
  if (/^(?:fish|t?csh|pwsh|nu|elvish|xonsh)$/.test(basename(program))) {
    throw new UsageError(`lambdas cannot run in ${basename(program)}: use bash, zsh, dash, ksh or busybox`);
  }
  const [, dialect = "sh", ...options] = DIALECTS.find(([pattern]) => pattern.test(realName)) ?? [];
  // Under the name sh, bash and zsh change their ways.
  if (basename(program) === "sh" && options.length > 0) return { dialect: "sh", command: [program] };
  return { dialect, command: [program, ...(basename(program).startsWith("busybox") ? ["sh"] : options)] };
}

export function findProgram(name: string, path: string | undefined): string | undefined {
  const folders = [...(path ?? "").split(":").filter(Boolean), "/usr/bin", "/bin"];
  return (name.includes("/") ? [name] : folders.map((folder) => `${folder}/${name}`)).find(isExecutable);
}

export function isExecutable(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
