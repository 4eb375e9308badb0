import { readlinkSync } from "node:fs";
import { hasControllingTerminal } from "../../../base/terminal.js";
import { findProgram } from "../../shell.js";
import { layOut } from "../descriptors.js";
import type { Guardian } from "../guardian.js";
import type { WorkerSettings } from "../settings.js";
import { PIPES_EACH, startGroup } from "./group.js";
import { roomUnderLimits } from "./limits.js";
import { isDash, type Start } from "./process.js";

/** Fewer workers than the least are started one by one. The most keeps the first from waiting for the last. */
const GROUP = { least: 8, most: 40 };

/** Gets workers their pipes, and starts in groups those that are wanted together. */
export class Starter {
  private readonly waiting: ((start: Promise<Start>) => void)[] = [];

  constructor(
    private readonly settings: WorkerSettings,
    private readonly guardian: Guardian,
    /** How many workers there may be on this machine. */
    private readonly capacity: number,
  ) {}

  prepare(): Promise<Start> {
    if (this.capacity < GROUP.least) return this.alone();
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) setImmediate(() => this.serve());
    });
  }

  private async alone(): Promise<Start> {
    return { pipes: await this.guardian.makePipes() };
  }

  private serve(): void {
    const command = this.waiting.length >= GROUP.least && this.commandInGroup();
    const {
      command: [shell],
      wiring,
    } = this.settings;
    while (command && this.waiting.length > 0) {
      const group = this.waiting.splice(0, GROUP.most);
      const starts = this.guardian.makePipes(group.length * PIPES_EACH).then(
        (pipes) => startGroup(command, shell, pipes, wiring.mergesStderr),
        () => [],
      );
      for (const [place, resolve] of group.entries())
        resolve(starts.then(async (all) => (await all[place]) ?? this.alone()));
    }
    for (const resolve of this.waiting.splice(0)) resolve(this.alone());
  }

  /** The command with which dash can start a worker just as Node would have, if there is one. */
  private commandInGroup(): string[] | undefined {
    const { command, wiring } = this.settings;
    const losesVariables = Object.keys(process.env).some((name) => !/^[A-Za-z_]\w*$/.test(name));
    if (losesVariables || layOut(wiring).extra.length > 0 || !isDash("/bin/sh") || !isInProc()) return undefined;
    // For a moment, a member takes twice the descriptors.
    if (roomUnderLimits(2 * this.capacity, false)) return undefined;
    // dash complains in the name of $0, and goes on to read its stdin.
    const named = command.length === 1 && isDash(command[0]) ? [command[0], "-sc", ":", "lambda"] : [...command];
    if (hasControllingTerminal()) return named;
    const setsid = findProgram("setsid", undefined);
    return setsid ? [setsid, ...named] : undefined;
  }
}

function isInProc(): boolean {
  try {
    return process.platform === "linux" && readlinkSync("/proc/self") === `${process.pid}`;
  } catch {
    return false;
  }
}
