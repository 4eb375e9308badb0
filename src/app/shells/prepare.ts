import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, realpathSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import launcherScript from "../../../shell/app/start/launcher.sh?raw";
import pathScript from "../../../shell/app/start/path.sh?raw";
import { singleQuote } from "../../argv/posix-word.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { exactCommand } from "../../run/command/exact.js";
import { findProgram } from "../../run/shell.js";
import { familyOf } from "./families.js";

export interface ShellSetting {
  readonly folder: string;
  readonly name: string;
  readonly commands: readonly string[];
  /** A name or a path, as the user gave it. */
  readonly shell?: string;
  /** In place of `FOLDER/shell`. */
  readonly launcher?: string;
}

/** Writes `FOLDER/shell [-c COMMAND]`, which becomes the user's shell with the application's commands in it. */
export function prepareShell({ folder, name, commands, shell: named, launcher }: ShellSetting): void {
  const shell = named ?? (process.env[`${name.toUpperCase().replace(/\W/g, "_")}_SHELL`] || process.env.SHELL || "sh");
  const found = findProgram(shell.replace(/busybox a?sh$/, "busybox"), process.env.PATH);
  if (!found) throw new UsageError(`cannot find the shell "${shell}"`);
  if (folder.includes(":")) throw new FnshError(`PATH cannot hold ${folder}: set TMPDIR to a folder with no colon`);
  // A nested shell may start in another folder.
  const program = resolve(found);
  const family = familyOf(basename(program), basename(realpathSync(program)));

  for (const [file, text] of Object.entries({ "path.sh": pathScript, ...family.files })) {
    const path = `${folder}/start/${file}`;
    mkdirSync(dirname(path), { recursive: true });
    // Another shell may be reading it.
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
  }
  const variables = { folder, name, commands: commands.join(" "), program, family: family.name };
  const assignments = Object.entries(variables).map(([key, value]) => `__fnsh_app_${key}=${singleQuote(value)}\n`);
  writeFileSync(launcher ?? `${folder}/shell`, `#!/bin/sh\n${assignments.join("")}${launcherScript}`, { mode: 0o700 });
}

export function startShell(launcher: string, command: ByteString | undefined): ChildProcess {
  const [program, ...args] = exactCommand(
    [fromText(launcher), ...(command === undefined ? [] : ["-c", command])],
    new Map(),
  );
  return spawn(program, args, { stdio: "inherit" });
}
