import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { isRunning, nameOfProcess, thisMachine } from "../../system/liveness.js";

const LOCK_NAME = /^lock-\w*-(\d+)(?:-(\d+))?$/;

/**
 * Lets one rename at a time check and change the disk. Each makes a file of its own and then looks for those of others,
 * so of two that meet, at least one sees the other. The file of a process that has died counts for nothing.
 */
export class Lock {
  private readonly name = `lock-${Math.random().toString(36).slice(2)}-${nameOfProcess(process.pid).join("-")}`;

  constructor(private readonly folder: ByteString) {}

  /** Takes the lock, or gives the id of a process that has it. */
  tryToTake(): number | undefined {
    mkdirSync(toBuffer(this.folder), { recursive: true, mode: 0o700 });
    writeFileSync(this.pathOf(this.name), "");
    for (const name of readdirSync(toBuffer(this.folder))) {
      const [, pid, startTime] = LOCK_NAME.exec(name) ?? [];
      if (pid === undefined || name === this.name) continue;
      if (isRunning([Number(pid), startTime], thisMachine()) !== false) {
        this.release();
        return Number(pid);
      }
      rmSync(this.pathOf(name), { force: true });
    }
    return undefined;
  }

  release(): void {
    rmSync(this.pathOf(this.name), { force: true });
  }

  private pathOf(name: string): Buffer {
    return toBuffer(`${this.folder}/${name}`);
  }
}
