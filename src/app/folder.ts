import { accessSync, constants, existsSync, mkdirSync, writeFileSync } from "node:fs";
import clientScript from "../../shell/app/client.sh?raw";
import { singleQuote } from "../argv/posix-word.js";
import { FnshError } from "../base/errors.js";
import { findProgram } from "../run/shell.js";

/**
 * Writes an executable for the application, and one for each command whose name the system does not have. Gives those names.
 * One that is served by the process `pid` has them all side by side, since they are also called by their paths.
 */
export function writeClients(folder: string, name: string, commands: readonly string[], pid?: number): string[] {
  // With nobody left to remove the folder, a client would wait for ever.
  const check =
    pid === undefined ? "" : `kill -0 ${pid} 2>/dev/null || { echo "fnsh: the application has ended" >&2; exit 1; }\n`;
  writeFileSync(`${folder}/client.sh`, clientScript.replace(/^\s*#.*\n|^ +/gm, ""));
  const write = (path: string, words: readonly string[]): void => {
    const script = `#!/bin/sh\n${check}. ${singleQuote(`${folder}/client.sh`)}\n__fnsh_app ${[folder, ...words].map(singleQuote).join(" ")} "$@"\n`;
    writeFileSync(`${folder}/${path}`, script, { mode: 0o700 });
  };
  for (const subfolder of ["bin", "commands"]) mkdirSync(`${folder}/${subfolder}`);
  write(`bin/${name}`, []);
  try {
    accessSync(`${folder}/bin/${name}`, constants.X_OK);
  } catch {
    throw new FnshError(`programs cannot run from ${folder}: set TMPDIR to a folder where they can`);
  }
  const free = freeCommands(name, commands);
  if (pid !== undefined) write(`commands/${name}`, []);
  for (const command of pid === undefined ? free : commands)
    if (command !== name) write(`commands/${command}`, [command]);
  return free;
}

/** From this moment the application is not to be handed out, though its process may need some seconds more. */
export function markEnding(folder: string): void {
  try {
    writeFileSync(`${folder}/ending`, "");
  } catch {
    // Without its folder, nobody finds it anyway.
  }
}

export function isEnding(folder: string): boolean {
  return existsSync(`${folder}/ending`);
}

export function freeCommands(name: string, commands: readonly string[]): string[] {
  return commands.filter((command) => command !== name && !isSystemCommand(command));
}

/** The commands of an app shell round this one are not the system's. */
export function isSystemCommand(name: string): boolean {
  const entries = process.env.PATH?.split(":").filter(
    (entry) => !/\/fnsh-(?:[^/]*|served-\d+\/[^/]*)\/commands$/.test(entry),
  );
  return findProgram(name, entries?.join(":")) !== undefined;
}
