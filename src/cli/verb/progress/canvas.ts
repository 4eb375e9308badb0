import { writeStandard } from "../../../base/windows.js";

const ERASE_TO_END = "\x1b[K";
/** From the second column, since tmux saves the screen in the scrollback when it is erased from its corner. */
const ERASE_BELOW = "\x1b[C\x1b[J";
const [SAVE_CURSOR, RESTORE_CURSOR] = ["\x1b7", "\x1b8"];
const [WRAP_OFF, WRAP_ON] = ["\x1b[?7l", "\x1b[?7h"];
const NEXT_LINE = "\r\x1b[B";
const TO_LAST_LINE = "\x1b[9999B";
const up = (lines: number): string => `\x1b[${lines}A`;
/** Unlike a newline, it keeps the column. */
const DOWN_OR_SCROLL = "\x1bD";
/** A terminal that knows these shows all that comes between them at once. */
const [HOLD, RELEASE] = ["\x1b[?2026h", "\x1b[?2026l"];

/**
 * Lines on stderr: the first to the right of the cursor, and the rest below it, at the foot of the window. They do not
 * wrap, and the cursor is put back. So neither drawing nor erasing can harm what came before the cursor, such as a
 * prompt that another program has just printed. Near the top, a window that narrows would push them into the scrollback.
 */
export class Canvas {
  private lines: readonly string[] = [];
  private isHeld = false;

  get isDrawn(): boolean {
    return this.lines.length > 0;
  }

  /** Each line is written over the old one and only then trimmed, so that none is ever blank. For fewer lines, erase first. */
  draw(lines: readonly string[]): void {
    if (lines.join("\n") === this.lines.join("\n")) return;
    const [first, ...rest] = lines.map((line) => line + ERASE_TO_END);
    const room = rest.length > 0 ? DOWN_OR_SCROLL.repeat(rest.length) + up(rest.length) : "";
    const foot = rest.length > 0 ? TO_LAST_LINE + up(rest.length) + NEXT_LINE + rest.join(NEXT_LINE) : "";
    print(room + SAVE_CURSOR + WRAP_OFF + first + foot + WRAP_ON + RESTORE_CURSOR);
    this.lines = lines;
  }

  erase(): void {
    if (this.lines.length > 1) print(ERASE_TO_END + SAVE_CURSOR + ERASE_BELOW + RESTORE_CURSOR);
    else if (this.isDrawn) print(ERASE_TO_END);
    this.lines = [];
  }

  /** Erases, but asks the terminal to show nothing new until `release`. */
  lift(): void {
    // A bar alone may belong to a run that blocks, and that would release it late.
    if (this.lines.length > 1) {
      print(HOLD);
      this.isHeld = true;
    }
    this.erase();
  }

  release(): void {
    if (this.isHeld) print(RELEASE);
    this.isHeld = false;
  }
}

export function print(text: string): void {
  try {
    writeStandard(2, Buffer.from(text));
  } catch {
    // A job is worth more than the news of it.
  }
}
