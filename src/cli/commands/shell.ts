import { host, takeHostFolder } from "../../app/host.js";
import { attach, servedAs } from "../../app/served/attach.js";
import { Registry } from "../../app/served/registry.js";
import { isSupervisor, startServing, stopServing, supervise } from "../../app/served/supervisor.js";
import { runSession } from "../../app/session.js";
import { spellOut } from "../../argv/visible.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import { NamedApplication } from "../application.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { printEntries } from "../print.js";

/** `shell` and `serve`, which share all their back ends, and so their bundle. */
export async function run(args: readonly ByteString[], command: string): Promise<Verdict> {
  const isServe = command === "serve";
  const named = new NamedApplication(args, command, COMMANDS[isServe ? "serve" : "shell"].options);
  if (named.options.has("help")) return "help";
  named.check(isServe ? ["list", "stop"] : ["attach"]);
  const idleMs = named.milliseconds("idle");
  const folder = takeHostFolder();
  if (folder !== undefined) return host(folder, (end) => named.load(folder, end), idleMs);
  return isServe ? serve(named) : shell(named);
}

function shell(named: NamedApplication): Promise<number> {
  const [served, shell, command] = [named.text("attach"), named.text("shell"), named.options.get("command")];
  if (served !== undefined) return attach(servedAs(served), shell, command);
  return runSession({ hostArguments: named.hostArguments(), shell, command });
}

async function serve(named: NamedApplication): Promise<number> {
  const stopped = named.text("stop");
  if (stopped !== undefined) await stopServing(servedAs(stopped));
  else if (named.options.has("list")) {
    for (const { name, commandFolder, source } of new Registry().all())
      await printEntries([fromText(`${name}\t${commandFolder}\t${spellOut(fromText(source))}`)]);
  } else {
    const wanted = { ...(await named.source()), hostArguments: named.hostArguments(), shell: named.text("shell") };
    if (isSupervisor()) return supervise(wanted);
    await printEntries([fromText(await startServing(wanted))]);
  }
  return 0;
}
