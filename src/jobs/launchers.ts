import type { ByteString } from "../base/bytes.js";
import { currentFolder } from "../run/folders.js";
import type { Launcher } from "../run/job.js";
import type { WantedLauncher } from "./description.js";
import { slurmLauncher } from "./launchers/slurm.js";
import { sshLauncher } from "./launchers/ssh.js";

export function launchersFor(
  wanted: readonly WantedLauncher[],
  environment: ReadonlyMap<string, ByteString>,
): Launcher[] {
  return wanted.map((launcher) => {
    if (launcher.kind === "slurm") return slurmLauncher(process.env);
    if (launcher.kind === "command") return { name: launcher.name, command: launcher.words };
    return { ...sshLauncher(launcher.host), jobs: launcher.jobs, folder: currentFolder(environment) };
  });
}
