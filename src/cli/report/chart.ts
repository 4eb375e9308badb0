import type { Style } from "./style.js";
import type { Period, Timeline } from "./timeline.js";
import { formatClock, formatDay, formatSpan } from "./times.js";

const ROWS = 5;
const MAX_COLUMNS = 100;
const MAX_BAR_WIDTH = 6;
/** An indent, the greatest count, and the axis. */
const MARGIN = 12;
const GLYPHS = {
  unicode: { levels: " ▁▂▃▄▅▆▇█", top: "┤", side: "│", corner: "└", base: "─" },
  ascii: { levels: " ....:::#", top: "|", side: "|", corner: "+", base: "-" },
};

export function chartColumns({ width }: Style): number {
  return Math.min(MAX_COLUMNS, width - MARGIN);
}

/** A bar for each period. Those with a failure have an x under them. */
export function chartOf(timeline: Timeline, style: Style): string[] {
  const periods = timeline.periods();
  if (periods.length === 0) return [];
  const { levels, top, side, corner, base } = GLYPHS[style.isUnicode ? "unicode" : "ascii"];
  const barWidth = Math.min(MAX_BAR_WIDTH, Math.floor(chartColumns(style) / periods.length));
  const across = (glyphOf: (period: Period) => string): string =>
    periods.map((period) => glyphOf(period).repeat(barWidth)).join("");
  const peak = Math.max(...periods.map(({ items }) => items));
  const label = `  ${peak} `;
  const indent = " ".repeat(label.length);
  const steps = levels.length - 1;
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const below = (ROWS - 1 - row) * steps;
    const bars = across(({ items }) => {
      const height = Math.ceil((items * ROWS * steps) / peak);
      return levels[Math.max(0, Math.min(steps, height - below))];
    });
    return (row === 0 ? label + top : indent + side) + bars.trimEnd();
  });
  const axis = across(({ failed }) => (failed > 0 ? "x" : base));
  return [
    style.paint("bold", "Items over time"),
    ...rows,
    indent + corner + axis.replace(/x+/g, (marks) => style.paint("red", marks)),
    `${indent} ${endsOf(timeline, axis.length)}`,
    ...style.flow([
      `${indent} ${formatSpan(timeline.step / 1000)} a bar`,
      ...(axis.includes("x") ? ["x: failures"] : []),
    ]),
  ];
}

function endsOf({ first, last }: Timeline, width: number): string {
  const spell = (time: number): string =>
    formatDay(first) === formatDay(last)
      ? formatClock(time)
      : `${formatDay(time).slice(5)} ${formatClock(time).slice(0, 5)}`;
  const [left, right] = [spell(first), spell(last)];
  return left === right || left.length + right.length >= width ? left : left + right.padStart(width - left.length);
}
