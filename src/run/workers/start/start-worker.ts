import { ignoredSignals } from "../../../base/inherited.js";
import { hasControllingTerminal } from "../../../base/terminal.js";
import type { Files } from "../../job.js";
import { Connection } from "../connection.js";
import { layOut } from "../descriptors.js";
import type { StartRunner } from "../runner.js";
import type { WorkerSettings } from "../settings.js";
import { REMOTE_CLEANUP_MS, Worker } from "../worker.js";

/** Starts shells, here or behind a launcher. */
export function workerStarter(settings: WorkerSettings, files: Files | undefined): StartRunner {
  return async (given, listener) => {
    const { slot, launcher, guardian } = given;
    const copier =
      files?.copies && launcher
        ? new (await import("../files/copy/copier.js")).Copier(files, launcher.name)
        : undefined;
    if (copier) guardian.setVariable("__fnsh_cleanup_timeout", `${Math.ceil(settings.graceMs + REMOTE_CLEANUP_MS)}`);
    // Nothing else may get into a file that comes on stdout.
    const wiring = copier ? { ...settings.wiring, mergesStderr: false } : settings.wiring;
    const pipes = await guardian.makePipes(wiring.mergesStderr ? 1 : 2);
    const words = launcher ? shielded([...launcher.command, "sh"]) : settings.command;
    const place = { slot, launcher, copier, redirections: layOut(wiring).redirections };
    return new Worker(settings, place, (own) => new Connection(words, pipes, wiring, given, own), listener);
  };
}

/** A launcher that died of Ctrl-C would take the pipes from the handlers on the far side. We stop it ourselves. */
function shielded(command: readonly string[]): readonly string[] {
  const signals = [...ignoredSignals(), ...(hasControllingTerminal() ? ["INT"] : [])];
  return signals.length === 0
    ? command
    : ["/bin/sh", "-c", `trap '' ${signals.join(" ")}; exec "$@"`, "fnsh", ...command];
}
