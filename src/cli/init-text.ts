import { autoloadScript } from "../caller/init/autoload.js";
import { calculatorScript } from "../caller/init/calculator.js";
import { completionScript } from "../caller/init/completion/script.js";
import { coreScript, shielded } from "../caller/init/core.js";
import { fishScript } from "../caller/init/fish.js";
import { describeAllCommands } from "./command-table.js";

/** What `fnsh init` prints. The build keeps a copy for shell/init/print.sh, so it may depend on nothing else. */
export function initText(shell: "bash" | "zsh" | "fish", options: ReadonlySet<string>, program: string): string {
  if (shell === "fish") return fishScript(describeAllCommands());
  const sections = [
    coreScript(shell, program),
    completionScript(shell, describeAllCommands()),
    options.has("calc") ? calculatorScript(shell) : "",
    options.has("autoload") ? autoloadScript(shell) : "",
  ];
  return shielded(shell, sections.join("\n"));
}
