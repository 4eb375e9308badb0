import { FnshError } from "../../base/errors.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { Guardian } from "../../system/guardian.js";
import { type Room, roomUnderLimits } from "../../system/machine/limits.js";
import { Sentinel } from "../../system/sentinel.js";
import { realClock } from "../clock.js";
import { workerCount } from "../job.js";
import type { Runner, RunnerListener, StartupError } from "./runner.js";
import type { PoolSettings } from "./settings.js";
import { Slot } from "./slot.js";
import { isDue, Site } from "./start/site.js";
import { reasonIn, shortageIn } from "./start/startup-error.js";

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
  sentinel: Sentinel | undefined;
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
    const room = roomUnderLimits(this.capacity, settings.runners.descriptors, launchers.length > 0);
    if (room) this.shrink(room);
  }

  /** A slot for an item that is waiting. */
  findFree(): Slot | undefined {
    for (const site of this.sites) site.noteLogins();
    const inUse = this.all.filter((slot) => slot.isInUse);
    const ready = inUse.find((slot) => !slot.task && slot.readyRunner);
    if (ready && inUse.length <= this.capacity) return ready;
    if (ready) {
      ready.retire();
      return this.findFree();
    }
    if (inUse.length < this.capacity) return this.findToStart();
    const warning = this.tellOfShortage();
    if (warning) this.warn(warning);
    return undefined;
  }

  /** Adds a job where there are fewest, or takes one away from where there are most. What runs is left to finish. */
  changeJobs(step: 1 | -1): void {
    const mayChange = ({ capacity, launcher }: Site): boolean =>
      step > 0 ? capacity < (launcher?.room?.workers ?? Infinity) : capacity > 0 && this.capacity > 1;
    const [site] = this.sites.filter(mayChange).sort((one, other) => step * (one.capacity - other.capacity));
    if (!site) return;
    site.capacity += step;
    this.capacity += step;
  }

  /** A worker did not start. Gives a warning if the run can carry on, and throws if it cannot. */
  lose(slot: Slot, error: StartupError): string | undefined {
    const { launcher } = slot;
    const shortage = shortageIn(error, launcher !== undefined);
    const others = this.all.filter((other) => other !== slot && other.isInUse).length;
    if (shortage && (others > 0 || this.loneShortages++ < MAX_LONE_SHORTAGES)) {
      const workers = Math.max(1, Math.floor(others * SHARE_KEPT));
      if (workers < this.capacity) this.shrink({ workers, reason: `a worker did not start: ${shortage}` });
      this.hasRunShort = true;
      return undefined;
    }
    const site = this.sites.find(({ slots }) => slots.includes(slot));
    if (!site?.fail(slot, error)) return undefined;
    const message = `a worker (${launcher?.name ?? this.settings.runners.name}) did not start: ${reasonIn(error)}`;
    if (launcher && !this.sites.every(({ isLost }) => isLost)) return this.once(site, message);
    this.settings.runners.checkLambda?.();
    throw new FnshError(launcher ? `no host is left; ${message}` : message);
  }

  private findToStart(): Slot | undefined {
    const isTerminalTaken = this.sites.some((site) => site.isAsking);
    const load = (site: Site): number => site.slots.filter((slot) => slot.isInUse || !isDue(slot.lostAt)).length;
    const open = this.sites.filter((site) => site.hasRoom && site.mayStart(isTerminalTaken));
    for (const site of open.sort((one, other) => load(one) - load(other))) {
      const unused = site.slots.find((slot) => !slot.isInUse && isDue(slot.lostAt));
      const slot = unused ?? (site.slots.length < site.capacity ? this.add(site) : undefined);
      if (!slot) continue;
      site.prepare(slot);
      return slot;
    }
    return undefined;
  }

  private add(site: Site): Slot {
    const { runners, processes, controls } = this.settings;
    const guardian = this.guardian ?? new Guardian(processes, controls.graceMs);
    this.guardian = guardian;
    if (this.all.length === 0 && hasControllingTerminal()) this.sentinel = new Sentinel(processes);
    // The sites take turns, for as long as each has room.
    const turnsOf = (other: Site, place: number): number =>
      Math.min(other.capacity, site.slots.length + Number(place <= this.sites.indexOf(site)));
    let number = this.sites.reduce((sum, other, place) => sum + turnsOf(other, place), 0);
    // The turns shift when a job is added or taken away.
    while (this.sites.length > 1 && this.all.some((other) => other.number === number)) number++;
    const launcher = site.launcherFor(() => slot);
    const start = (listener: RunnerListener): Promise<Runner> =>
      runners.start({ slot: number, launcher, guardian, sentinel: this.sentinel }, listener);
    const slot: Slot = new Slot(number, launcher, this.settings, start, realClock);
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
