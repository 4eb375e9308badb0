import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** By name, the command that prints its version. */
const PROGRAMS = {
  bash: "bash --version",
  zsh: "zsh --version",
  "coreutils (cat, sort, split)": "split --version",
  xargs: "xargs --version",
  "GNU parallel": "parallel --version",
  grep: "grep --version",
  mawk: "mawk -W version",
  gawk: "gawk --version",
  jq: "jq --version",
  Miller: "mlr --version",
  make: "make --version",
  OpenSSH: "ssh -V",
};
const PACKAGES = ["shell-quote", "shlex"];

export function describePeers() {
  const programs = Object.entries(PROGRAMS).map(([name, command]) => `${name} ${programVersion(command)}`);
  const packages = PACKAGES.map((name) => `${name} ${packageVersion(new URL("../../", import.meta.url), name)}`);
  return `Peers: ${[...programs, ...packages].join(", ")}.`;
}

export function packageVersion(project, name) {
  return JSON.parse(readFileSync(new URL(`node_modules/${name}/package.json`, project), "utf8")).version;
}

function programVersion(command) {
  const [program, ...args] = command.split(" ");
  const { stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8" });
  return error ? "missing" : (/\d[\d.]+(?:p\d+| \d{8})?/.exec(stdout + stderr)?.[0] ?? "of an unknown version");
}
