import { closeSync, existsSync, openSync, readFileSync, readSync, writeSync } from "node:fs";
import { FnshError } from "../../base/errors.js";
import { hasControllingTerminal, isTerminal } from "../../base/terminal.js";
import type { Hint } from "../../jobs/hints/use.js";

/** Throws if the user, when asked, does not want the run. */
export async function askDespite({ harm, asksInScripts }: Hint): Promise<void> {
  if (!hasControllingTerminal() || !isInForeground()) return;
  if (!asksInScripts && !(isTypedAtPrompt() && (await isTerminal(2)))) return;
  if (!confirm(`fnsh: ${harm}. Go on? [y/N] `)) throw new FnshError("nothing was run");
}

/** A job in the background would be stopped by reading the terminal. Only Linux tells us. */
function isInForeground(): boolean {
  const groups = groupsOf("self");
  return groups?.own === groups?.foreground;
}

/** A shell with a prompt gives each command line a process group, while a script's commands share the script's. */
function isTypedAtPrompt(): boolean {
  const groups = groupsOf("self");
  if (groups) return groups.own !== groupsOf(process.ppid)?.own;
  try {
    // Elsewhere, only the leader of a group knows.
    return process.kill(-process.pid, 0);
  } catch {
    return false;
  }
}

function groupsOf(id: number | "self"): { own: string; foreground: string } | undefined {
  if (!existsSync(`/proc/${id}/stat`)) return undefined;
  const stat = readFileSync(`/proc/${id}/stat`, "latin1");
  const [, , own, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { own, foreground };
}

function confirm(question: string): boolean {
  const terminal = openSync("/dev/tty", "r+");
  try {
    writeSync(terminal, question);
    const answer = Buffer.alloc(1024);
    return /^y(?:es)?$/i.test(answer.toString("latin1", 0, readSync(terminal, answer)).trim());
  } finally {
    closeSync(terminal);
  }
}
