import { isTerminal } from "../../base/terminal.js";
import { widthOf } from "../../base/width.js";

const USUAL_WIDTH = 80;
const MIN_WIDTH = 24;
const CODES = { bold: 1, red: 31, green: 32 };

/** How text is measured, and where it may be cut. */
export interface Ruler {
  widthOf(text: string): number;
  split(text: string): string[];
}

/** What the output can show. */
export class Style {
  ruler: Ruler = { widthOf, split: (text) => text.split(/(?!\p{M})/u) };

  constructor(
    readonly width: number,
    readonly isUnicode: boolean,
    private readonly hasColour: boolean,
  ) {}

  paint(look: keyof typeof CODES, text: string): string {
    return this.hasColour ? `\x1b[${CODES[look]}m${text}\x1b[m` : text;
  }

  /** Text that is too long loses its middle, since paths differ at their ends. */
  fit(text: string, width = this.width): string {
    const { widthOf, split } = this.ruler;
    if (widthOf(text) <= width) return text;
    const mark = this.isUnicode ? "…" : "...";
    const pieces = split(text);
    let [head, tail] = ["", ""];
    for (const piece of pieces) {
      if (widthOf(head + piece) > Math.ceil((width - mark.length) / 2)) break;
      head += piece;
    }
    for (const piece of pieces.reverse()) {
      if (widthOf(head + mark + piece + tail) > width) break;
      tail = piece + tail;
    }
    return head + mark + tail;
  }

  /** Phrases with commas between them, on as few lines as hold them. */
  flow(phrases: readonly string[]): string[] {
    const lines: string[] = [];
    for (const phrase of phrases) {
      const joined = `${lines.at(-1)}, ${phrase}`;
      if (lines.length > 0 && this.ruler.widthOf(joined) <= this.width) lines[lines.length - 1] = joined;
      else lines.push(this.fit(phrase));
    }
    return lines;
  }
}

export async function styleOfOutput(): Promise<Style> {
  const { COLUMNS, NO_COLOR, TERM } = process.env;
  const isShown = await isTerminal(1);
  // Through a pager, stderr still knows the terminal.
  const columns = isShown
    ? process.stdout.columns
    : Number(COLUMNS) || ((await isTerminal(2)) && process.stderr.columns);
  return new Style(
    Math.max(MIN_WIDTH, Math.floor(columns || USUAL_WIDTH)),
    isUnicodeLocale(),
    isShown && !NO_COLOR && TERM !== "dumb",
  );
}

export function isUnicodeLocale(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
