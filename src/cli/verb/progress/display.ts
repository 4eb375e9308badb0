import { fstatSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { Tally } from "../../../jobs/tracking/tally.js";
import { screenUse, terminalWidth } from "./screen.js";
import { barLine, figuresOf, summaryOf } from "./text.js";

const ERASE_TO_END = "\x1b[K";
/**
 * The bar is drawn to the right of the cursor, without wrapping, and the cursor is put back. So neither drawing nor
 * erasing can harm what is already on the line, such as a prompt that another program has just printed.
 */
const BEFORE_BAR = `\x1b7\x1b[?7l${ERASE_TO_END}`;
const AFTER_BAR = "\x1b[?7h\x1b8";
const REFRESH_SECONDS = 0.2;
/** Looking at the other processes may take one part in this many of the time. */
const LOOKING_SHARE = 50;
const FIRST_LINE_SECONDS = 1;
const MAX_LINE_GAP_SECONDS = 60;

/** Shows a tally on stderr: as a bar, or as plain lines that grow rarer. */
export class Display {
  hasAppeared = false;
  isDrawn = false;
  /** The streams that go where stderr goes. */
  readonly descriptors = sharesStderr() ? [1, 2] : [2];
  private bar = "";
  private nextLook = 0;
  private nextLine = FIRST_LINE_SECONDS;

  constructor(
    private readonly tally: Tally,
    private readonly style: { readonly isAskedFor: boolean; readonly drawsBar: boolean },
  ) {
    // A listener of our own would take away the default, which is to stop.
    if (process.listenerCount("SIGTSTP") > 0) process.prependListener("SIGTSTP", () => this.erase());
  }

  /** The cursor must be at the start of a line. */
  update(seconds: number): void {
    if (this.style.drawsBar) this.updateBar(seconds);
    else if (seconds >= this.nextLine) this.printLine(seconds, isatty(2) && screenUse() === "taken");
  }

  erase(): void {
    if (this.isDrawn) print(ERASE_TO_END);
    this.isDrawn = false;
  }

  summarize(seconds: number, isMidLine: boolean): void {
    print((isMidLine ? "\n" : "") + summaryOf(this.tally, seconds));
  }

  private printLine(seconds: number, isScreenTaken: boolean): void {
    this.nextLine = seconds + Math.min(seconds, MAX_LINE_GAP_SECONDS);
    this.erase();
    if (!isScreenTaken) print(`fnsh: ${figuresOf(this.tally, seconds).join(", ")}\n`);
  }

  private updateBar(seconds: number): void {
    if (seconds >= this.nextLook) {
      const start = process.uptime();
      const use = screenUse();
      this.bar = use === "free" ? barLine(this.tally, seconds, terminalWidth() - 1) : "";
      this.nextLook = seconds + Math.max(REFRESH_SECONDS, LOOKING_SHARE * (process.uptime() - start));
      if (use !== "free" && this.style.isAskedFor && seconds >= this.nextLine) this.printLine(seconds, use === "taken");
    } else if (this.isDrawn) return;
    if (this.bar === "") {
      this.erase();
      return;
    }
    print(BEFORE_BAR + this.bar + AFTER_BAR);
    this.isDrawn = true;
    this.hasAppeared = true;
  }
}

function sharesStderr(): boolean {
  const [stdout, stderr] = [fstatSync(1), fstatSync(2)];
  return (isatty(1) && isatty(2)) || (stdout.dev === stderr.dev && stdout.ino === stderr.ino);
}

function print(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // A job is worth more than the news of it.
  }
}
