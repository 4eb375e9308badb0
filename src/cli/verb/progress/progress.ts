import type { Output } from "../../../items/output.js";
import type { Description } from "../../../jobs/description.js";
import type { Tally } from "../../../jobs/tracking/tally.js";
import { now } from "../../../run/clock.js";
import type { RunningItem } from "../../../run/events.js";
import type { Display } from "./display.js";

const TICK_MS = 50;
const REDRAW_MS = 5;
/** A run that ends sooner needs no bar, unless one was asked for. */
const LONG_RUN_MS = 2000;

export interface ProgressSettings {
  readonly description: Description;
  readonly running: () => RunningItem[];
  readonly isAskedFor: boolean;
  /** Otherwise plain lines are printed. */
  readonly drawsBar: boolean;
}

/** Decides when progress is shown. All that shows it is loaded only then, so a short run pays for none of it. */
export class Progress {
  private readonly start = now();
  private due: number;
  private readonly timer: NodeJS.Timeout;
  /** Known once the run has begun. */
  private tally: Tally | undefined;
  private display: Display | undefined;
  private closing: Promise<void> | undefined;
  private isTicking = false;
  private isHidden = false;
  private liftedAt = 0;
  private writes = 0;
  /** By descriptor: the number of its last write, and whether that left a line open. */
  private readonly lastWrites = [0, 0, 0];
  private readonly openLines = [false, false, false];

  constructor(
    private readonly output: Output,
    private readonly settings: ProgressSettings,
  ) {
    this.due = this.start + (settings.isAskedFor ? 0 : LONG_RUN_MS);
    this.timer = setInterval(() => this.tick(), TICK_MS).unref();
  }

  counted(tally: Tally): Promise<void> | undefined {
    this.tally = tally;
    return this.isDue() ? this.tick() : undefined;
  }

  /** Whether it ends with a summary, which names the failures. */
  get summarizes(): boolean {
    return this.settings.isAskedFor || this.display?.hasAppeared === true;
  }

  private isDue(): boolean {
    return now() >= this.due - TICK_MS / 2;
  }

  private async tick(): Promise<void> {
    if (!this.tally || this.isTicking || this.isHidden || !this.isDue()) return;
    this.isTicking = true;
    const display = await this.loadDisplay(this.tally);
    const isAtRest = await this.isOutputAtRest();
    if (isAtRest && !this.isHidden && !this.isMidLine(display)) display.update(this.seconds());
    display.canvas.release();
    this.due = now() + TICK_MS;
    this.isTicking = false;
    // The native back end never lets the event loop turn, and a signal is handled only there.
    await new Promise((resolve) => setImmediate(resolve));
  }

  beforeWrite(descriptor: number, bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.lastWrites[descriptor] = ++this.writes;
    this.openLines[descriptor] = bytes[bytes.length - 1] !== 0x0a;
    if (!this.display?.canvas.isDrawn || !this.display.descriptors.includes(descriptor)) return;
    this.display.canvas.lift();
    // Waiting for the next tick would make the bar flicker.
    this.redraw(now() - this.liftedAt < TICK_MS ? REDRAW_MS : 0);
    this.liftedAt = now();
  }

  /** For good: after a signal, another may end us at any moment. */
  hide(): void {
    clearInterval(this.timer);
    this.isHidden = true;
    this.display?.erase();
  }

  close(): Promise<void> {
    if (!this.isHidden) this.hide();
    this.closing ??= this.summarize();
    return this.closing;
  }

  /** While output keeps coming, it tries for the length of a tick. */
  private redraw(delayMs: number): void {
    setTimeout(async () => {
      this.due = 0;
      await this.tick();
      if (!this.display?.canvas.isDrawn && now() - this.liftedAt < TICK_MS) this.redraw(REDRAW_MS);
    }, delayMs).unref();
  }

  private async summarize(): Promise<void> {
    if (!this.tally || !this.summarizes) return;
    const display = await this.loadDisplay(this.tally);
    // After a signal, output that nobody reads must not hold up the end.
    await Promise.race([this.isOutputAtRest(), new Promise((resolve) => setTimeout(resolve, 10 * TICK_MS).unref())]);
    display.summarize(this.seconds(), this.isMidLine(display));
  }

  private async loadDisplay(tally: Tally): Promise<Display> {
    const { Display } = await import("./display.js");
    this.display ??= new Display(tally, this.settings);
    return this.display;
  }

  /** A write that is still on its way could land on top of the bar. */
  private async isOutputAtRest(): Promise<boolean> {
    try {
      await this.output.flush();
      const { writes } = this;
      await this.output.flush();
      return writes === this.writes;
    } catch {
      // The run itself reports that.
      return false;
    }
  }

  private isMidLine({ descriptors }: Display): boolean {
    const latest = descriptors.reduce((one, other) => (this.lastWrites[one] > this.lastWrites[other] ? one : other));
    return this.openLines[latest];
  }

  private seconds(): number {
    return (now() - this.start) / 1000;
  }
}
