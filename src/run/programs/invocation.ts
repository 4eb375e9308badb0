import { realpathSync, statSync } from "node:fs";
import { entryAt } from "../../base/byte-list.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { ignoredSignals } from "../../base/inherited.js";
import { readEnvironment } from "../../base/invocation.js";
import type { ItemBlock } from "../../base/item-block.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { Strings } from "../../system/calls/strings.js";
import type { Spawn } from "../../system/calls/system-calls.js";
import type { Wiring } from "../workers/descriptors.js";
import type { ProgramCommand } from "./command.js";

/** Each item has its own. */
const OF_THE_ITEM = ["FNSH_INDEX", "FNSH_SLOT", "__fnsh_worker"];

/** Gives each item the arguments, the environment and the descriptors that a shell would have given its program. */
export class Invocation {
  private readonly argv = new Strings();
  private readonly environment = new Strings();
  private readonly sharedVariables: number;
  /** In our own process group a program can ask for a password, and Ctrl-Z stops it. */
  private readonly leads = hasControllingTerminal() ? undefined : "group";

  constructor(
    readonly command: ProgramCommand,
    readonly wiring: Wiring,
    readonly feedsStdin: boolean,
    /** What a program prints is its value, so it must be read before the next one starts. */
    readonly gathersOutput: boolean,
  ) {
    const variables = readEnvironment().set("_", fromText(command.path));
    const folder = workingFolder(variables.get("PWD"));
    if (folder !== undefined) variables.set("PWD", folder);
    for (const [name, value] of variables) if (!OF_THE_ITEM.includes(name)) this.environment.add(`${name}=${value}`);
    this.sharedVariables = this.environment.count;
  }

  /** It lasts until the next call. `streams` are the standard ones, unless the program gets one of ours. */
  of(block: ItemBlock, position: number, variables: readonly ByteString[], streams: Spawn["stdio"]): Spawn {
    const { command, environment, leads } = this;
    const { direct, inherited, stdoutToStderr } = this.wiring;
    const stdio = streams.map((stream, descriptor) => (direct.includes(descriptor) ? descriptor : stream));
    if (stdoutToStderr) stdio[1] = stdio[2];
    for (const descriptor of inherited) stdio[descriptor] = descriptor;
    environment.truncate(this.sharedVariables);
    for (const variable of variables) environment.add(variable);
    const argv = this.argumentsOf(block, position);
    return { program: command.path, argv, environment, stdio, leads, ignoredSignals: ignoredSignals() };
  }

  private argumentsOf(block: ItemBlock, position: number): Strings {
    const argv = this.argv.truncate(0);
    // A block for stdin is no parameter.
    const list = block.parameters?.list ?? block.items;
    const [from, to] = block.parameters?.firsts.subarray(position) ?? [position, position + Number(!this.feedsStdin)];
    const parameter = (at: number): ByteString => (from + at < to ? entryAt(list, from + at) : "");
    for (const word of this.command.words) {
      if (word === "parameters") argv.addEntries(list, from, to);
      else argv.add(word.map((piece) => (typeof piece === "string" ? piece : piece(parameter))).join(""));
    }
    return argv;
  }
}

/** A shell puts a PWD right that names another folder, as it does after a host program's `chdir`. */
function workingFolder(named: ByteString | undefined): ByteString | undefined {
  try {
    const [stats, actual] = [statSync(toBuffer(named ?? ""), { throwIfNoEntry: false }), statSync(".")];
    return stats?.ino === actual.ino && stats.dev === actual.dev ? named : realpathSync.native(".", "latin1");
  } catch {
    // The folder may have been removed, which a program need not mind.
    return undefined;
  }
}
