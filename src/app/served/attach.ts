import { rmSync } from "node:fs";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { freeCommands } from "../folder.js";
import { ended } from "../host-process.js";
import { prepareShell, startShell } from "../shells/prepare.js";
import { Registry, type Served } from "./registry.js";

export function servedAs(name: string): Served {
  const registry = new Registry();
  const served = registry.find(name);
  if (served) return served;
  const reason = registry.lastWords(name) ?? 'see "fnsh serve --list"';
  throw new UsageError(`no application is served as ${JSON.stringify(name)}; ${reason}`);
}

/** Runs a shell on a served application, and gives the shell's status. */
export async function attach(
  { folder, name, commands }: Served,
  shell?: string,
  command?: ByteString,
): Promise<number> {
  const launcher = `${folder}/shell-${process.pid}`;
  prepareShell({ folder, name, commands: freeCommands(name, commands), shell, launcher });
  const child = startShell(launcher, command);
  // A key's signal has reached the shell too, and an interactive one ignores SIGTERM.
  for (const signal of ["SIGINT", "SIGQUIT"] as const)
    process.on(signal, () => hasControllingTerminal() || child.kill(signal));
  for (const signal of ["SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => child.kill(command === undefined ? "SIGHUP" : signal));
  return ended(child).finally(() => rmSync(launcher, { force: true }));
}
