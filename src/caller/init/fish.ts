import script from "../../../shell/init/core.fish?raw";
import type { CommandInfo } from "../../argv/usage.js";
import { completionTable } from "./completion/table.js";
import { SHORT_NAMES } from "./names.js";

/** The short names and the completions. A closure is a function of bash or zsh, so fish has none. */
export function fishScript(table: ReadonlyMap<string, CommandInfo>): string {
  const names = Object.entries(SHORT_NAMES).filter(([name]) => name !== "closure");
  return [
    script,
    "function __fnsh_rows -a command",
    ...names
      .filter(([name, to]) => name !== to)
      .map(([name, to]) => `test "$command" = ${name}; and set command ${to}`),
    ...completionTable(table, true).map(
      ({ commands, rows }) =>
        `contains -- "$command" ${commands.join(" ")}; and printf '%s\\n' ${rows.map(quote).join(" ")}`,
    ),
    "end",
    ...names.map(([name, command]) => `__fnsh_offer ${name} 'command fnsh ${command}'`),
    "__fnsh_offer TEST __fnsh_test",
    `set -g __fnsh_short_names ${names.map(([name]) => name).join(" ")} TEST`,
    "__fnsh_note_names",
    "__fnsh_register fnsh\n",
  ].join("\n");
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
