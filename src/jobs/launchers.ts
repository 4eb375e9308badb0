import type { ByteString } from "../base/bytes.js";
import { currentFolder } from "../run/folders.js";
import type { Launcher } from "../run/job.js";
import type { WantedPlacement } from "./description.js";
import { slurmLauncher } from "./launchers/slurm.js";
import { sshLauncher } from "./launchers/ssh.js";

export function launchersFor(
  { launchers, jobs }: WantedPlacement,
  environment: ReadonlyMap<string, ByteString>,
): Launcher[] {
  return launchers.map((launcher) => {
    if (launcher.kind === "slurm") return slurmLauncher(process.env, jobs);
    if (launcher.kind === "command") return { name: launcher.name, command: launcher.words };
    return { ...sshLauncher(launcher.host), jobs: launcher.jobs, folder: currentFolder(environment) };
  });
}
