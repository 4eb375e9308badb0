import { FnshError, UsageError } from "../../base/errors.js";
import { type Room, workerCount } from "../job.js";
import { Guardian } from "./guardian.js";
import type { PoolSettings } from "./settings.js";
import { Slot } from "./slot.js";
import { reasonIn, shortageIn } from "./start/complaint.js";
import { roomUnderLimits } from "./start/limits.js";
import { isDue, Site } from "./start/site.js";
import { Starter } from "./start/starter.js";
import type { Complaint } from "./worker.js";

/** After a shortage, this share of the workers stays. The rest make room for the items. */
const SHARE_KEPT = 0.5;
/** What is short may be held by workers that are on their way out, so even the only one gets some more tries. */
const MAX_LONE_SHORTAGES = 5;
const LATE_MS = 10_000;

/** All the places in which items can run, made as they are needed, and dealt evenly over the launchers. */
export class Slots {
  readonly all: Slot[] = [];
  /** How many workers there may be. It shrinks when the machine runs short. */
  capacity: number;
  guardian: Guardian | undefined;
  private starter: Starter | undefined;
  private readonly sites: Site[];
  private readonly reported = new Set<Site | "fewer" | "late">();
  /** Why the capacity is less than was asked for. */
  private shortage: string | undefined;
  private hasRunShort = false;
  private loneShortages = 0;

  constructor(
    private readonly settings: PoolSettings,
    private readonly warn: (warning: string) => void,
  ) {
    const { launchers, jobs } = settings.placement;
    this.sites = (launchers.length > 0 ? launchers : [undefined]).map(
      (launcher) => new Site(launcher, launcher?.jobs ?? jobs),
    );
    this.capacity = this.sites.reduce((sum, site) => sum + site.capacity, 0);
    this.shortage = this.sites.find((site) => site.capacity < (site.launcher?.jobs ?? jobs))?.launcher?.room?.reason;
    const room = roomUnderLimits(this.capacity, launchers.length > 0);
    if (room) this.shrink(room);
  }

  /** A slot for an item that is waiting. */
  findFree(): Slot | undefined {
    for (const site of this.sites) site.noteLogins();
    const inUse = this.all.filter(isInUse);
    const ready = inUse.find((slot) => !slot.task && slot.readyWorker);
    if (ready && inUse.length <= this.capacity) return ready;
    if (ready?.readyWorker) {
      ready.retire(ready.readyWorker);
      return this.findFree();
    }
    if (inUse.length < this.capacity) return this.findToStart();
    const warning = this.tellOfShortage();
    if (warning) this.warn(warning);
    return undefined;
  }

  /** A worker did not start. Gives a warning if the run can carry on, and throws if it cannot. */
  lose(slot: Slot, complaint: Complaint): string | undefined {
    const { launcher } = slot;
    const shortage = shortageIn(complaint, launcher !== undefined);
    const others = this.all.filter((other) => other !== slot && isInUse(other)).length;
    if (shortage && (others > 0 || this.loneShortages++ < MAX_LONE_SHORTAGES)) {
      const workers = Math.max(1, Math.floor(others * SHARE_KEPT));
      if (workers < this.capacity) this.shrink({ workers, reason: `a worker did not start: ${shortage}` });
      this.hasRunShort = true;
      return undefined;
    }
    const site = this.sites.find(({ slots }) => slots.includes(slot));
    if (!site?.fail(slot, complaint)) return undefined;
    const message = `a worker (${launcher?.name ?? this.settings.worker.command[0]}) did not start: ${reasonIn(complaint)}`;
    if (launcher && !this.sites.every(({ isLost }) => isLost)) return this.once(site, message);
    const syntaxError = this.settings.worker.findSyntaxError();
    if (syntaxError)
      throw new UsageError(`syntax error in the lambda for ${this.settings.worker.program.dialect}: ${syntaxError}`);
    throw new FnshError(launcher ? `no host is left; ${message}` : message);
  }

  private findToStart(): Slot | undefined {
    const isTerminalTaken = this.sites.some((site) => site.isAsking);
    const load = (site: Site): number => site.slots.filter((slot) => isInUse(slot) || !isDue(slot.lostAt)).length;
    const open = this.sites.filter((site) => site.mayStart(isTerminalTaken));
    for (const site of open.sort((one, other) => load(one) - load(other))) {
      const unused = site.slots.find((slot) => !isInUse(slot) && isDue(slot.lostAt));
      const slot = unused ?? (site.slots.length < site.capacity ? this.add(site) : undefined);
      if (!slot) continue;
      site.prepare(slot);
      return slot;
    }
    return undefined;
  }

  private add(site: Site): Slot {
    this.guardian ??= new Guardian(this.settings.worker.graceMs);
    this.starter ??= new Starter(this.settings.worker, this.guardian, site.launcher ? 0 : this.capacity);
    // The sites take turns, for as long as each has room.
    const turnsOf = (other: Site, place: number): number =>
      Math.min(other.capacity, site.slots.length + Number(place <= this.sites.indexOf(site)));
    const number = this.sites.reduce((sum, other, place) => sum + turnsOf(other, place), 0);
    const launcher = site.launcherFor(() => slot);
    const slot: Slot = new Slot(number, launcher, this.settings, this.guardian, this.starter);
    site.slots.push(slot);
    this.all.push(slot);
    if (launcher?.whyLate) this.tellIfLate(slot, `a worker (${launcher.name}) is still waiting: ${launcher.whyLate}`);
    return slot;
  }

  private tellIfLate(slot: Slot, warning: string): void {
    setTimeout(() => {
      if (slot.isStarting && this.once("late", warning)) this.warn(warning);
    }, LATE_MS).unref();
  }

  private shrink({ workers, reason }: Room): void {
    this.capacity = workers;
    this.shortage = reason;
  }

  private tellOfShortage(): string | undefined {
    if (this.shortage === undefined) return undefined;
    // Starts that are under way may fail too, and lower the number.
    if (this.hasRunShort && this.all.some((slot) => slot.isStarting)) return undefined;
    const jobs = `${this.capacity} ${this.capacity === 1 ? "job" : "jobs"}`;
    return this.once(
      "fewer",
      `running ${jobs} at a time, not ${workerCount(this.settings.placement)}: ${this.shortage}`,
    );
  }

  private once(topic: Site | "fewer" | "late", warning: string): string | undefined {
    if (this.reported.has(topic)) return undefined;
    this.reported.add(topic);
    return warning;
  }
}

function isInUse(slot: Slot): boolean {
  return slot.task !== undefined || slot.isStarting || slot.readyWorker !== undefined;
}
