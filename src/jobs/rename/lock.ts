import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { errorCode } from "../../base/errors.js";

const LOCK_NAME = /^lock-(\d+)-(\d*)-/;

/**
 * Lets one rename at a time check and change the disk. Each makes a file of its own and then looks for those of others,
 * so of two that meet, at least one sees the other. The file of a process that has died counts for nothing.
 */
export class Lock {
  private readonly name =
    `lock-${process.pid}-${startTimeOf(process.pid) ?? ""}-${Math.random().toString(36).slice(2)}`;

  constructor(private readonly folder: ByteString) {}

  /** Takes the lock, or gives the id of a process that has it. */
  tryToTake(): number | undefined {
    mkdirSync(toBuffer(this.folder), { recursive: true, mode: 0o700 });
    writeFileSync(this.pathOf(this.name), "");
    for (const name of readdirSync(toBuffer(this.folder))) {
      const [, pid, startTime] = LOCK_NAME.exec(name) ?? [];
      if (pid === undefined || name === this.name) continue;
      if (isAlive(Number(pid), startTime)) {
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

function isAlive(pid: number, startTime: string): boolean {
  if (startTime !== "") return startTimeOf(pid) === startTime;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** It tells a process from a later one with its id. There is none without /proc, or once it has exited. */
function startTimeOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return undefined;
  }
}
