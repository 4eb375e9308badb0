import bash from "../../../../shell/init/completion.bash?raw";
import common from "../../../../shell/init/completion.sh?raw";
import zsh from "../../../../shell/init/completion.zsh?raw";
import { singleQuote } from "../../../argv/posix-word.js";
import type { CommandInfo } from "../../../argv/usage.js";
import { SHORT_NAMES } from "../names.js";
import { completionTable } from "./table.js";

/** Completions that start no process. They read `$__fnsh_names`, so they follow the core script. */
export function completionScript(shell: "bash" | "zsh", table: ReadonlyMap<string, CommandInfo>): string {
  const renamed = Object.entries(SHORT_NAMES).filter(([name, command]) => name !== command);
  return [
    "__fnsh_load_rows() {",
    ...renamed.map(([name, command]) => `[ "$1" != ${name} ] || set -- ${command}`),
    "__fnsh_rows=()",
    ...completionTable(table, shell === "zsh").map(
      ({ commands, rows }) =>
        `case $1 in ${commands.join("|")}) __fnsh_rows+=(${rows.map(singleQuote).join(" ")}) ;; esac`,
    ),
    "}",
    (common + { bash, zsh }[shell]).replace(/^ *(#.*\n)?/gm, ""),
  ].join("\n");
}
