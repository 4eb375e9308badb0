import { writeSync } from "node:fs";
import { parseArgs } from "node:util";
import { describeError, type FnshError, UsageError } from "../base/errors.js";
import { fromExactText } from "../base/exact-text.js";
import { keepDebuggerClosed } from "../system/debugger.js";
import type { AppDefinition } from "./definition.js";
import { host, isHosting, takeHostFolder } from "./host.js";
import { moduleApplication } from "./module/application.js";
import { runSession } from "./session.js";

const OPTIONS = {
  shell: { type: "string" },
  command: { type: "string", short: "c" },
  help: { type: "boolean", short: "h" },
} as const;

/** The module runs twice: here, to start the shell, and again in the process that holds its state. */
export async function main(definition: AppDefinition): Promise<void> {
  if (isHosting()) return;
  keepDebuggerClosed();
  const folder = takeHostFolder();
  if (folder !== undefined) {
    host(folder, () => moduleApplication(definition));
    return;
  }
  try {
    const { shell, command, help } = parseCommandLine();
    if (help)
      writeSync(
        1,
        `Usage: ${definition.name} [--shell NAME] [-c COMMAND]\n\nStarts your shell with these commands: ${Object.keys(definition.commands).join(", ")}\n`,
      );
    const hostArguments = [...process.execArgv, process.argv[1]];
    process.exit(help ? 0 : await runSession({ hostArguments, shell, command: command && fromExactText(command) }));
  } catch (error) {
    writeSync(2, `${definition.name}: ${describeError(error)}\n`);
    process.exit((error as FnshError).status ?? 1);
  }
}

function parseCommandLine(): { shell?: string; command?: string; help?: boolean } {
  try {
    return parseArgs({ options: OPTIONS }).values;
  } catch (error) {
    throw new UsageError(describeError(error));
  }
}
