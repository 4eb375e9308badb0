import { hasControllingTerminal } from "../../../base/terminal.js";
import { now } from "../../clock.js";
import type { Launcher } from "../../job.js";
import type { StartupError } from "../runner.js";
import type { Slot } from "../slot.js";

/** By default, sshd starts to refuse at ten logins under way. */
const MAX_CONNECTING = 8;
const TRY_AGAIN_MS = 30_000;
/** A server hangs up on a login whose question waits too long. It is made again this often. */
const MAX_HANG_UPS = 2;
const HUNG_UP = /Connection (closed|reset)|Broken pipe/;

/**
 * This machine, or the far side of one launcher: its slots, and which of them may start a worker now.
 * A login is first tried with questions forbidden. One that needs an answer is made again when it has the terminal to itself.
 */
export class Site {
  readonly slots: Slot[] = [];
  capacity: number;
  private readonly connecting = new Set<Slot>();
  private readonly asking = new Set<Slot>();
  private mustAsk: boolean;
  private hasLoggedIn = false;
  private hasLoggedInUnasked = false;
  /** As for a password. A server may ban an address whose logins keep failing, so no more are tried unasked. */
  private asksEveryTime = false;
  /** When a first login failed. The others would fare no better. */
  private refusedAt: number | undefined;
  private hangUps = 0;

  constructor(
    readonly launcher: Launcher | undefined,
    jobs: number,
  ) {
    this.capacity = Math.min(jobs, launcher?.room?.workers ?? jobs);
    this.mustAsk = launcher?.login?.mayAskAnyway === true && hasControllingTerminal();
  }

  get isAsking(): boolean {
    return [...this.asking].some((slot) => slot.isStarting);
  }

  get hasRoom(): boolean {
    return this.slots.filter((slot) => slot.isInUse).length < this.capacity;
  }

  get isLost(): boolean {
    if (this.refusedAt !== undefined) return true;
    return this.slots.length >= this.capacity && this.slots.every(({ lostAt }) => lostAt !== undefined);
  }

  /** The launcher for a new slot. Its command depends on whether that slot's next login may ask. */
  launcherFor(slot: () => Slot): Launcher | undefined {
    const { launcher, asking } = this;
    if (!launcher?.login) return launcher;
    const { unasked } = launcher.login;
    return {
      ...launcher,
      get command() {
        return asking.has(slot()) ? launcher.command : unasked;
      },
    };
  }

  noteLogins(): void {
    if (!this.launcher?.login) return;
    for (const slot of this.slots) {
      if (!slot.readyRunner || !this.connecting.delete(slot)) continue;
      this.hasLoggedIn = true;
      this.refusedAt = undefined;
      // The answer may have settled it for the next login: a host key is known, or an agent has the key.
      if (this.asking.delete(slot)) this.mustAsk = this.asksEveryTime;
      else this.hasLoggedInUnasked = true;
    }
  }

  mayStart(isTerminalTaken: boolean): boolean {
    if (!this.launcher) return true;
    if (!isDue(this.refusedAt) || (this.mustAsk && isTerminalTaken)) return false;
    const atOnce = this.launcher.login && !this.hasLoggedInUnasked ? 1 : MAX_CONNECTING;
    return this.slots.filter((slot) => slot.isStarting).length < atOnce;
  }

  /** The slot is about to start a worker. */
  prepare(slot: Slot): void {
    this.connecting.add(slot);
    if (this.mustAsk) this.asking.add(slot);
    else this.asking.delete(slot);
  }

  /** Notes a failure to start. Tells whether it stands, as opposed to being one that a person's answer can mend. */
  fail(slot: Slot, error: StartupError): boolean {
    const login = this.launcher?.login;
    const said = typeof error === "string" ? "" : error.stderr;
    const wantsAnswer = this.asking.delete(slot)
      ? HUNG_UP.test(said) && !login?.needsAnswer.test(said) && this.hangUps++ < MAX_HANG_UPS
      : login?.needsAnswer.test(said);
    if (wantsAnswer) {
      this.mustAsk = true;
      this.asksEveryTime = this.hasLoggedIn;
      return false;
    }
    slot.lostAt = now();
    if (login && !this.hasLoggedIn) this.refusedAt = now();
    return true;
  }
}

/** Whether what failed at that time may be tried again. */
export function isDue(failedAt: number | undefined): boolean {
  return failedAt === undefined || now() - failedAt > TRY_AGAIN_MS;
}
