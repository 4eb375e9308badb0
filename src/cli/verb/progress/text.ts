import type { Description } from "../../../jobs/description.js";
import type { Tally } from "../../../jobs/tracking/tally.js";
import { failureLines } from "../failure-list.js";

/** Only a few, so that the bar does not twitch with the length of the figures. */
const BAR_CELLS = [30, 20, 8];
const GAP = "  ";

/** Why a run may pass items over. The tally has one count for all of them. */
export function reasonsToSkip({ log, files, announces }: Description): string {
  const reasons = [
    log.resumes && "done earlier",
    files.writes.length > 0 && "up to date",
    announces === "ask" && "declined",
  ];
  return reasons.filter(Boolean).join(" or ");
}

/** The most important first, since a narrow terminal shows only the first few. */
export function figuresOf(tally: Tally, seconds: number, whySkipped: string): string[] {
  const { finished, failed, skipped } = tally;
  const done = finished + skipped;
  const total = tally.total();
  const about = total?.isExact ? "" : "~";
  const figures = [total ? `${done}/${about}${total.count}` : `${done} done`];
  if (failed > 0) figures.push(`${failed} failed`);
  const passedOver = skipped > 0 ? [`${skipped} ${whySkipped}`] : [];
  if (finished === 0) return [...figures, ...passedOver];
  const rate = finished / seconds;
  if (total) figures.push(`${formatTime(Math.ceil(Math.max(0, total.count - done) / rate))} left`);
  return [...figures, ...passedOver, formatRate(rate)];
}

/** ASCII only, so that its length is its width in any locale. */
export function barLine(tally: Tally, seconds: number, whySkipped: string, width: number): string {
  const figures = figuresOf(tally, seconds, whySkipped);
  while (figures.length > 1 && figures.join(GAP).length > width) figures.pop();
  const text = figures.join(GAP).slice(0, width);
  const total = tally.total()?.count;
  const cells = BAR_CELLS.find((count) => count <= width - text.length - "[] ".length);
  if (!total || !cells) return text;
  const filled = Math.floor(cells * Math.min(1, (tally.finished + tally.skipped) / total));
  return `[${"#".repeat(filled).padEnd(cells, "-")}] ${text}`;
}

export function summaryOf(tally: Tally, seconds: number, whySkipped: string): string {
  const { finished, failed, skipped, failures } = tally;
  const total = tally.total();
  const planned = total?.isExact ? total.count - skipped : finished;
  const count = `${finished}${planned > finished ? ` of ${planned}` : ""} item${planned === 1 ? "" : "s"}`;
  const parts = [`${count} in ${formatTime(seconds)}`, `${failed || "none"} failed`];
  if (skipped > 0) parts.push(`${skipped} ${whySkipped}`);
  return [`fnsh: ${parts.join(", ")}`, ...failureLines(failures, failed), ""].join("\n");
}

function formatRate(perSecond: number): string {
  const [rate, unit] =
    perSecond >= 1 ? [perSecond, "s"] : perSecond >= 1 / 60 ? [perSecond * 60, "min"] : [perSecond * 3600, "h"];
  return `${rate.toFixed(rate < 10 ? 1 : 0)}/${unit}`;
}

export function formatTime(seconds: number): string {
  const whole = Math.round(seconds);
  const pad = (part: number): string => String(Math.floor(part)).padStart(2, "0");
  if (whole < 60) return `${whole}s`;
  if (whole < 3600) return `${Math.floor(whole / 60)}m${pad(whole % 60)}s`;
  return `${Math.floor(whole / 3600)}h${pad((whole % 3600) / 60)}m`;
}
