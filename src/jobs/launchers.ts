import { splitWords } from "../argv/split/words.js";
import { show } from "../argv/visible.js";
import { type ByteString, toText } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import type { ParsedOptions } from "../cli/options.js";
import type { Launcher } from "../run/controls.js";
import { currentFolder } from "../run/folders.js";

// Without keep-alives, a host that vanishes would hold its items for ever.
const SSH = ["ssh", "-T", "-o", "ServerAliveInterval=15", "--"];
// Without --exact, the first step in an allocation takes all of its node, and the other workers wait.
// --unbuffered makes stdout a terminal, on which programs would colour and page; `cat` hides that.
const SRUN = [
  ...["srun", "--unbuffered", "--ntasks=1", "--nodes=1", "--exact", "--quiet", "--job-name=fnsh"],
  ...["sh", "-c", '"$0" | cat'],
];

export function parseLaunchers({ given }: ParsedOptions, environment: ReadonlyMap<string, ByteString>): Launcher[] {
  return given.flatMap(({ name, value }): Launcher[] => {
    if (name === "slurm") return [{ name: "srun", command: SRUN }];
    if (name === "ssh")
      return hostsIn(value).map((host) => ({
        name: host,
        command: [...SSH, host],
        folder: currentFolder(environment),
      }));
    if (name !== "via") return [];
    const words = splitWords(value);
    if (words.length === 0) throw new UsageError("--via expects a command, such as 'docker exec -i box'");
    return [{ name: toText(value), command: words.map(toText) }];
  });
}

function hostsIn(list: ByteString): string[] {
  const hosts = list.split(",").map((host) => host.trim());
  if (hosts.some((host) => !/^[^\s-]\S*$/.test(host)))
    throw new UsageError(`--ssh expects hosts with commas between them, got ${show(list)}`);
  return hosts.map(toText);
}
