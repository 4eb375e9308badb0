import { FnshError, UsageError } from "../../base/errors.js";
import { now } from "../clock.js";
import { type Launcher, workerCount } from "../job.js";
import { Guardian } from "./guardian.js";
import type { PoolSettings } from "./settings.js";
import { Slot } from "./slot.js";
import type { Complaint } from "./worker.js";

/** By default, sshd starts to refuse at ten logins under way. */
const MAX_CONNECTING = 8;
const TRY_AGAIN_MS = 30_000;

/** All the places in which items can run, made as they are needed, and dealt evenly over the launchers. */
export class Slots {
  readonly all: Slot[] = [];
  readonly capacity: number;
  guardian: Guardian | undefined;
  private readonly reported = new Set<Launcher>();

  constructor(private readonly settings: PoolSettings) {
    this.capacity = workerCount(settings.placement);
  }

  findFree(): Slot | undefined {
    const free = this.all.filter((slot) => !slot.task && !slot.isStarting);
    const ready = free.find((slot) => slot.readyWorker);
    if (ready) return ready;
    if (this.all.length < this.capacity && !free.some((slot) => slot.lostAt === undefined)) free.push(this.add());
    return free.find((slot) => now() - (slot.lostAt ?? -Infinity) > TRY_AGAIN_MS && this.mayConnect(slot.launcher));
  }

  /** A worker did not start. Gives a warning if the others can carry on, and throws if they cannot. */
  lose(slot: Slot, complaint: Complaint): string | undefined {
    slot.lostAt = now();
    const { launcher } = slot;
    const reason = lastLine(typeof complaint === "string" ? complaint : complaint.stderr.trim() || complaint.stdout);
    const message = `a worker (${launcher?.name ?? this.settings.worker.command[0]}) did not start: ${reason}`;
    if (launcher && (this.all.length < this.capacity || this.all.some(({ lostAt }) => lostAt === undefined))) {
      const isNews = !this.reported.has(launcher);
      this.reported.add(launcher);
      return isNews ? message : undefined;
    }
    const syntaxError = this.settings.worker.findSyntaxError();
    if (syntaxError)
      throw new UsageError(`syntax error in the lambda for ${this.settings.worker.program.dialect}: ${syntaxError}`);
    throw new FnshError(launcher ? `no host is left; ${message}` : message);
  }

  private add(): Slot {
    const { launchers } = this.settings.placement;
    this.guardian ??= new Guardian(this.settings.worker.graceMs);
    const slot = new Slot(
      this.all.length + 1,
      launchers.at(this.all.length % launchers.length),
      this.settings,
      this.guardian,
    );
    this.all.push(slot);
    return slot;
  }

  private mayConnect(launcher: Launcher | undefined): boolean {
    return (
      !launcher || this.all.filter((slot) => slot.launcher === launcher && slot.isStarting).length < MAX_CONNECTING
    );
  }
}

function lastLine(text: string): string {
  return text.trim().split("\n").at(-1)?.trim() || "it exited at once";
}
