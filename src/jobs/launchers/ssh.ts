import { spawnSync } from "node:child_process";
import type { Launcher } from "../../run/job.js";

const OPTIONS = [
  // Without keep-alives, a host that vanishes would hold its items for ever.
  "ServerAliveInterval=15",
  "RemoteCommand=none",
  // Only one worker can have a forwarded port.
  "ExitOnForwardFailure=no",
];
/** At these levels ssh does not say why a login failed, and that is how we know that it needs an answer. */
const QUIET = /^loglevel (?:silent|quiet|fatal)/im;
const REFUSALS = /Permission denied|Host key verification failed|authentication failures/;
/** Settings that are undone only if set. The first three take a command's streams, and an older ssh refuses their names. */
const UNDOINGS = [
  [/^sessiontype (?!default)/m, "SessionType=default"],
  [/^stdinnull yes/m, "StdinNull=no"],
  [/^forkafterauthentication yes/m, "ForkAfterAuthentication=no"],
  [QUIET, "LogLevel=ERROR"],
] as const;
// A worker that others share as their master would take them along when it is ended.
const UNASKED = ["BatchMode=yes", "ControlMaster=no"];

export function sshLauncher(host: string): Launcher {
  const configuration = configurationOf(host);
  const options = [...OPTIONS, ...UNDOINGS.filter(([set]) => set.test(configuration)).map(([, undoing]) => undoing)];
  const commandWith = (all: readonly string[]) => ["ssh", "-T", ...all.flatMap((option) => ["-o", option]), "--", host];
  return {
    name: host,
    command: commandWith(options),
    login: {
      unasked: commandWith([...options, ...UNASKED]),
      // A wrapper's -q wins over our LogLevel, so a failure with no word may be a refusal too.
      needsAnswer: QUIET.test(configuration) ? new RegExp(`${REFUSALS.source}|^$`) : REFUSALS,
      // Our options do not reach the ssh that leads to a jump host.
      mayAskAnyway: /^proxy(jump|command) /m.test(configuration),
    },
  };
}

function configurationOf(host: string): string {
  return spawnSync("ssh", ["-G", "-T", "--", host], { encoding: "latin1", timeout: 2000 }).stdout ?? "";
}
