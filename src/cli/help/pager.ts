import { isTerminal } from "../../base/terminal.js";
import { writeAll } from "../../items/output.js";

/** What sh gives for a command that it cannot run or find. */
const NOT_STARTED = [126, 127];

/** Prints the text. If its start would scroll off the terminal, it goes to $PAGER or less, as a manual page does. */
export async function printPaged(text: string): Promise<void> {
  const isPaged = (await isTallerThanTerminal(text)) && (await runPager(text));
  if (!isPaged) await writeAll(1, Buffer.from(text));
}

async function isTallerThanTerminal(text: string): Promise<boolean> {
  // Without a keyboard nobody could leave the pager.
  if ((process.env.TERM ?? "dumb") === "dumb" || !(await isTerminal(0)) || !(await isTerminal(1))) return false;
  const { rows } = process.stdout;
  return rows > 0 && text.split("\n").length > rows;
}

/** False if there is no pager. */
async function runPager(text: string): Promise<boolean> {
  const { PAGER = "less", LESS = "-X -Ps Space for more, / to search, q to quit" } = process.env;
  if (PAGER.trim() === "") return false;
  const { spawnSync } = await import("node:child_process");
  // Ctrl-C is the pager's to handle. If we died of it, the pager and the shell would both read the keyboard.
  process.on("SIGINT", () => {});
  const { pid, status } = spawnSync("/bin/sh", ["-c", `exec ${PAGER}`], {
    input: text,
    stdio: ["pipe", "inherit", process.env.PAGER ? "inherit" : "ignore"],
    env: { ...process.env, LESS },
  });
  return pid > 0 && !NOT_STARTED.includes(status ?? 0);
}
