import { cutToWidth, widthOf } from "../../../base/width.js";
import { isUnicodeLocale, Style } from "../../report/style.js";

/** What the terminal of stderr can show. */
export class RowStyle extends Style {
  constructor(width: number) {
    super(width, isUnicodeLocale(), false);
  }

  dim(text: string): string {
    return process.env.NO_COLOR ? text : `\x1b[2m${text}\x1b[m`;
  }

  /** Text that is too long loses its end. */
  cut(text: string, width = this.width): string {
    const mark = this.isUnicode ? "…" : "...";
    return widthOf(text) <= width ? text : cutToWidth(text, width - mark.length) + mark;
  }
}
