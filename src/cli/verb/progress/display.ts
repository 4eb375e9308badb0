import { fstatSync } from "node:fs";
import { isatty } from "node:tty";
import type { Tally } from "../../../jobs/tracking/tally.js";
import type { RunningItem } from "../../../run/events.js";
import { Canvas, print } from "./canvas.js";
import type { ProgressSettings } from "./progress.js";
import { RowStyle } from "./row-style.js";
import { Rows } from "./rows.js";
import { screenUse, terminalSize } from "./screen.js";
import { barLine, figuresOf, reasonsToSkip, summaryOf } from "./text.js";

const REFRESH_SECONDS = 0.2;
/** Looking at the other processes may take one part in this many of the time. */
const LOOKING_SHARE = 50;
const MAX_ROW_AGE_SECONDS = 0.9;
const FIRST_LINE_SECONDS = 1;
const MAX_LINE_GAP_SECONDS = 60;
/** The rest of the window is for the output. */
const HEIGHT_SHARE = 0.5;
/** A low window may be filled further, up to this many lines. */
const MIN_HEIGHT = 6;

/** Shows a tally on stderr: as a bar over the running items, or as plain lines that grow rarer. */
export class Display {
  hasAppeared = false;
  /** The streams that go where stderr goes. */
  readonly descriptors = sharesStderr() ? [1, 2] : [2];
  readonly canvas = new Canvas();
  private readonly rows = new Rows();
  private readonly whySkipped: string;
  private lines: string[] = [];
  /** The most so far, since the bar would move if they shrank. */
  private rowCount = 0;
  private lastLookSeconds = 0;
  private nextLook = 0;
  private nextLine = FIRST_LINE_SECONDS;

  constructor(
    private readonly tally: Tally,
    private readonly settings: ProgressSettings,
  ) {
    this.whySkipped = reasonsToSkip(settings.description);
    // Someone else has taken away the default, which is to stop.
    if (process.listenerCount("SIGTSTP") > 0) process.prependListener("SIGTSTP", () => this.erase());
    if (settings.drawsBar) process.stderr.on("resize", () => this.erase());
  }

  /** The cursor must be at the start of a line. */
  update(seconds: number): void {
    if (this.mayAsk()) this.erase();
    else if (this.settings.drawsBar) this.updateBar(seconds);
    else if (seconds >= this.nextLine) this.printLine(seconds, isatty(2) && screenUse() === "taken");
  }

  /** Nothing is drawn again without a new look at the screen. */
  erase(): void {
    this.canvas.erase();
    this.canvas.release();
    this.nextLook = 0;
  }

  summarize(seconds: number, isMidLine: boolean): void {
    print((isMidLine ? "\n" : "") + summaryOf(this.tally, seconds, this.whySkipped));
  }

  /** With `--ask`, a question may come at any moment until every item has had its own. */
  private mayAsk(): boolean {
    const { tally, settings } = this;
    if (settings.description.announces !== "ask") return false;
    const total = tally.total();
    return !total?.isExact || tally.finished + tally.skipped + settings.running().length < total.count;
  }

  private printLine(seconds: number, isScreenTaken: boolean): void {
    this.nextLine = seconds + Math.min(seconds, MAX_LINE_GAP_SECONDS);
    this.canvas.erase();
    if (!isScreenTaken) print(`fnsh: ${figuresOf(this.tally, seconds, this.whySkipped).join(", ")}\n`);
  }

  private updateBar(seconds: number): void {
    if (seconds >= this.nextLook) {
      const start = process.uptime();
      const use = screenUse();
      this.planLook(seconds, process.uptime() - start);
      this.lines = use === "free" ? this.linesFor(this.settings.running(), seconds) : [];
      if (use !== "free" && this.settings.isAskedFor && seconds >= this.nextLine)
        this.printLine(seconds, use === "taken");
    }
    if (this.lines.length === 0) {
      this.canvas.erase();
      return;
    }
    // Only workers have rows, and with them the event loop is free to handle a signal.
    if (this.lines.length > 1 && process.listenerCount("SIGTSTP") === 0) process.once("SIGTSTP", () => this.suspend());
    this.canvas.draw(this.lines);
    this.hasAppeared = true;
  }

  private planLook(seconds: number, lookSeconds: number): void {
    // On a busy machine, one slow look says little.
    const gap = Math.max(REFRESH_SECONDS, LOOKING_SHARE * Math.min(lookSeconds, this.lastLookSeconds));
    const mayHaveRows = this.rowCount > 0 || this.tally.finished === 0;
    this.nextLook = seconds + (mayHaveRows ? Math.min(gap, MAX_ROW_AGE_SECONDS) : gap);
    this.lastLookSeconds = lookSeconds;
  }

  private linesFor(running: readonly RunningItem[], seconds: number): string[] {
    const { columns, rows } = terminalSize();
    const width = columns - 1;
    const height = Math.max(Math.floor(rows * HEIGHT_SHARE), Math.min(MIN_HEIGHT, rows - 1));
    const bar = barLine(this.tally, seconds, this.whySkipped, width);
    const items =
      process.env.TERM === "dumb" ? [] : this.rows.linesFor(running, seconds, height - 2, new RowStyle(width));
    this.rowCount = Math.min(Math.max(this.rowCount, items.length), height - 2);
    if (this.rowCount < 1) return [bar];
    // The cursor's own line stays empty, for what comes unannounced: the echo of a key, or a prompt.
    return ["", bar, ...Array.from({ length: this.rowCount }, (_, row) => items[row] ?? "")];
  }

  /** The listener has gone by now, so the signal does what it would have done. */
  private suspend(): void {
    this.erase();
    process.kill(process.pid, "SIGTSTP");
  }
}

function sharesStderr(): boolean {
  const [stdout, stderr] = [fstatSync(1), fstatSync(2)];
  return (isatty(1) && isatty(2)) || (stdout.dev === stderr.dev && stdout.ino === stderr.ino);
}
