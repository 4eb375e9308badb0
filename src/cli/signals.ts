import { ignoredSignals } from "../base/inherited.js";
import { hasControllingTerminal } from "../base/terminal.js";
import { now } from "../run/clock.js";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
/** A wrapper such as npx passes on a Ctrl-C that we have had already. */
const ECHO_MS = 200;

/** On a signal, cleans up and then dies of it, which tells a calling shell to stop its own loop. A second Ctrl-C does not wait. */
export function endOnSignals(cleanUp: (signal: NodeJS.Signals) => Promise<void>): void {
  let firstAt: number | undefined;
  const end = async (signal: NodeJS.Signals): Promise<void> => {
    if (firstAt === undefined) {
      firstAt = now();
      await cleanUp(signal);
    } else if (signal !== "SIGINT" || now() - firstAt < ECHO_MS) return;
    process.off(signal, end);
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, end);
}

/** As xargs does. */
export function changeJobsOnSignals(change: (step: 1 | -1) => void): void {
  if (!ignoredSignals().includes("USR1")) process.on("SIGUSR1", () => change(1));
  if (!ignoredSignals().includes("USR2")) process.on("SIGUSR2", () => change(-1));
}

/** When a function ends a pipeline, zsh's `fg` continues only the program that it was running, and not our workers. */
export function continueTogether(): void {
  process.once("SIGCONT", () => {
    process.kill(0, "SIGCONT");
    continueTogether();
  });
}

const PARENT_CHECK_MS = 100;

/** Under `init`, the $! of `each … &` is a subshell that waits for us. Killing that must end the run. */
export function hangUpWithParent(): void {
  const parent = process.ppid;
  const signal = ["HUP", "TERM"].find((name) => !ignoredSignals().includes(name)) ?? "KILL";
  setInterval(() => process.ppid === parent || process.kill(process.pid, `SIG${signal}`), PARENT_CHECK_MS).unref();
}

/** On SIGTSTP, stops the workers with us. On a terminal they are in our process group, and Ctrl-Z reaches them by itself. */
export async function stopTogether(
  signalWorkers: (signal: "STOP" | "CONT") => Promise<void> | undefined,
): Promise<void> {
  if (ignoredSignals().includes("TSTP")) {
    // zsh lets its programs stop all the same, and nobody would continue them.
    process.on("SIGTSTP", () => signalWorkers("CONT"));
    return;
  }
  if (hasControllingTerminal()) return;
  process.on("SIGTSTP", async () => {
    await signalWorkers("STOP");
    process.kill(process.pid, "SIGSTOP");
    await signalWorkers("CONT");
  });
}
