import { readFileSync } from "node:fs";

const PROGRAM = "/\0program";
const OPTIONS = [[], ["calc"], ["autoload"], ["calc", "autoload"]];
const VARIANTS = [["fish"], ...["bash", "zsh"].flatMap((shell) => OPTIONS.map((options) => [shell, ...options]))];

/** shell/init/print.sh and the script that it runs for each variant, as pairs of path and contents. */
export function initFiles(initText) {
  const scripts = VARIANTS.map(([shell, ...options]) => {
    const quoted = initText(shell, new Set(options), PROGRAM).replaceAll("'", "'\\''");
    const words = quoted.replaceAll(PROGRAM, () => `' "$__fnsh_head_path" '`);
    return [`dist/init/${[shell, ...options].join("--")}.sh`, `command printf %s '${words}'\n`];
  });
  return [...scripts, ["dist/init/print.sh", readFileSync("shell/init/print.sh", "utf8")]];
}
