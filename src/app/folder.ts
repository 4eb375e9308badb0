import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import clientScript from "../../shell/app/client.sh?raw";
import { singleQuote } from "../argv/posix-word.js";
import { FnshError } from "../base/errors.js";
import { findProgram } from "../run/shell.js";

/** Writes an executable for the application, and one for each command whose name the system does not have. Gives those names. */
export function writeClients(folder: string, name: string, commands: readonly string[]): string[] {
  writeFileSync(`${folder}/client.sh`, clientScript.replace(/^\s*#.*\n|^ +/gm, ""));
  const write = (path: string, words: readonly string[]): void => {
    const script = `#!/bin/sh\n. ${singleQuote(`${folder}/client.sh`)}\n__fnsh_app ${[folder, ...words].map(singleQuote).join(" ")} "$@"\n`;
    writeFileSync(`${folder}/${path}`, script, { mode: 0o700 });
  };
  for (const subfolder of ["bin", "commands"]) mkdirSync(`${folder}/${subfolder}`);
  write(`bin/${name}`, []);
  try {
    accessSync(`${folder}/bin/${name}`, constants.X_OK);
  } catch {
    throw new FnshError(`programs cannot run from ${folder}: set TMPDIR to a folder where they can`);
  }
  // The commands of an app shell round this one are not the system's.
  const systemPath = process.env.PATH?.split(":")
    .filter((entry) => !/\/fnsh-[^/]*\/commands$/.test(entry))
    .join(":");
  const free = commands.filter((command) => command !== name && !findProgram(command, systemPath));
  for (const command of free) write(`commands/${command}`, [command]);
  return free;
}
