import type { ByteString } from "../base/bytes.js";
import { currentFolder } from "../run/folders.js";
import type { Launcher } from "../run/job.js";
import type { WantedLauncher } from "./description.js";

// Without keep-alives, a host that vanishes would hold its items for ever.
const SSH = ["ssh", "-T", "-o", "ServerAliveInterval=15", "--"];
// Without --exact, the first step in an allocation takes all of its node, and the other workers wait.
// --unbuffered makes stdout a terminal, on which programs would colour and page; `cat` hides that.
const SRUN = [
  ...["srun", "--unbuffered", "--ntasks=1", "--nodes=1", "--exact", "--quiet", "--job-name=fnsh"],
  ...["sh", "-c", '"$0" | cat'],
];

export function launchersFor(
  wanted: readonly WantedLauncher[],
  environment: ReadonlyMap<string, ByteString>,
): Launcher[] {
  return wanted.map((launcher) => {
    if (launcher.kind === "slurm") return { name: "srun", command: SRUN };
    if (launcher.kind === "command") return { name: launcher.name, command: launcher.words };
    return { name: launcher.host, command: [...SSH, launcher.host], folder: currentFolder(environment) };
  });
}
