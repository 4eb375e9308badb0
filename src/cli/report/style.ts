import { isTerminal } from "../../base/terminal.js";
import { cutToWidth, widthOf } from "../../base/width.js";

const USUAL_WIDTH = 80;
const MIN_WIDTH = 24;
const CODES = { bold: 1, red: 31, green: 32 };

/** What the output can show. */
export class Style {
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
    if (widthOf(text) <= width) return text;
    const mark = this.isUnicode ? "…" : "...";
    const head = cutToWidth(text, Math.ceil((width - mark.length) / 2));
    const tail = reversed(cutToWidth(reversed(text), width - mark.length - widthOf(head)));
    return head + mark + tail.replace(/^\p{M}+/u, "");
  }

  /** Phrases with commas between them, on as few lines as hold them. */
  flow(phrases: readonly string[]): string[] {
    const lines: string[] = [];
    for (const phrase of phrases) {
      const joined = `${lines.at(-1)}, ${phrase}`;
      if (lines.length > 0 && widthOf(joined) <= this.width) lines[lines.length - 1] = joined;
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

function reversed(text: string): string {
  return [...text].reverse().join("");
}
