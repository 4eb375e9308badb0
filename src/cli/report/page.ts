import { constants } from "node:os";
import { spellOut } from "../../argv/visible.js";
import { fromText } from "../../base/bytes.js";
import type { Content, Opening } from "../../jobs/log/format.js";
import { TIMED_OUT } from "../../run/controls.js";
import { chartOf } from "./chart.js";
import type { Failure } from "./failures.js";
import type { Standing } from "./standing.js";
import { counted, type Style } from "./style.js";
import { formatClock, formatDay, formatSpan } from "./times.js";

const SHOWN_JOBS = 3;
const SHOWN_STATUSES = 6;
/** Shared among the statuses. */
const SHOWN_FAILURES = 10;
const SHOWN_HASH_DIGITS = 12;
const MEANINGS: Record<number, string> = { [TIMED_OUT]: "timed out", 126: "cannot be run", 127: "not found" };

interface Group {
  count: number;
  readonly first: Failure[];
}

/** The lines of a report, none wider than the output. */
export function pageOf(standing: Standing, damaged: number, style: Style): string[] {
  if (standing.runs.count === 0) return ["No items are logged yet."];
  const sections = [
    [...jobsOf(standing, style), ...periodOf(standing, style)],
    countsOf(standing, damaged, style),
    failuresOf(standing.failures.inInputOrder(), style),
    slowestOf(standing, style),
    chartOf(standing.timeline, style),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

function jobsOf({ runs }: Standing, style: Style): string[] {
  const jobs = [...runs.jobs.values()];
  const lines = jobs.slice(-SHOWN_JOBS).map((job) => style.paint("bold", style.fit(nameOfJob(job))));
  return jobs.length > SHOWN_JOBS ? [`${counted(jobs.length - SHOWN_JOBS, "earlier job")}, then`, ...lines] : lines;
}

function periodOf({ timeline: { first, last }, runs }: Standing, style: Style): string[] {
  if (first > last) return [];
  const start = Math.min(first, runs.firstStart);
  const day = formatDay(last) === formatDay(start) ? "" : `${formatDay(last)} `;
  const period = `${formatDay(start)} ${formatClock(start)} to ${day}${formatClock(last)}`;
  return style.flow([
    ...(period.length <= style.width ? [period] : period.split(/ (?=to)/)),
    formatSpan((last - start) / 1000),
    ...(runs.count > 1 ? [counted(runs.count, "run")] : []),
  ]);
}

function countsOf({ succeeded, failures }: Standing, damaged: number, style: Style): string[] {
  const { count: failed, mended } = failures;
  const total = succeeded + failed;
  const row = (count: number, text: string): string =>
    style.fit(`  ${String(count).padStart(String(Math.max(total, damaged)).length)} ${text}`);
  const paint = (look: "red" | "green", count: number, text: string): string =>
    count > 0 ? style.paint(look, row(count, text)) : row(count, text);
  return [
    row(total, total === 1 ? "item" : "items"),
    paint("green", succeeded, "succeeded"),
    ...(mended > 0 ? [row(mended, "of them in a later run")] : []),
    paint("red", failed, "failed"),
    ...(damaged > 0 ? [paint("red", damaged, damaged === 1 ? "damaged line" : "damaged lines")] : []),
  ];
}

function failuresOf(failures: Iterable<Failure>, style: Style): string[] {
  const groups = groupByStatus(failures);
  if (groups.length === 0) return [];
  const rarer = groups.splice(SHOWN_STATUSES);
  for (const { first } of groups) first.splice(Math.ceil(SHOWN_FAILURES / groups.length));
  const digits = Math.max(...groups.flatMap(({ first }) => first.map(({ index }) => String(index).length)));
  const titleOf = ({ first, count }: Group): string =>
    style.fit(`  ${nameOfStatus(first[0].status)}: ${counted(count, "item")}`);
  const lines = groups.flatMap((group) => [
    titleOf(group),
    ...group.first.flatMap((failure) => {
      const label = `    ${`#${failure.index}`.padStart(digits + 1)}  `;
      return itemLines(label, failure, failure.fault && spellOut(failure.fault), style);
    }),
    ...(group.count > group.first.length ? [`    and ${group.count - group.first.length} more`] : []),
  ]);
  return [style.paint("bold", "Failures by status"), ...lines, ...rarer.map(titleOf)];
}

/** The most common first. */
function groupByStatus(failures: Iterable<Failure>): Group[] {
  const groups = new Map<number | undefined, Group>();
  for (const failure of failures) {
    const group = groups.get(failure.status) ?? { count: 0, first: [] };
    if (group.count++ < SHOWN_FAILURES) group.first.push(failure);
    groups.set(failure.status, group);
  }
  return [...groups.values()].sort((one, other) => other.count - one.count);
}

function slowestOf({ slowest }: Standing, style: Style): string[] {
  if (slowest.length === 0) return [];
  const width = Math.max(...slowest.map(({ seconds }) => formatSpan(seconds).length));
  const lines = slowest.flatMap((entry) => {
    const remarks = [...(entry.succeeded ? [] : ["failed"]), ...(entry.host ? [`on ${spellOut(entry.host)}`] : [])];
    return itemLines(`  ${formatSpan(entry.seconds).padStart(width)}  `, entry, remarks.join(" "), style);
  });
  return [style.paint("bold", "Slowest items"), ...lines];
}

/** The remark goes beside the item if there is room, and else under it. */
function itemLines(label: string, content: Content, remark: string | undefined, style: Style): string[] {
  const room = style.width - label.length;
  const line = label + style.fit(nameOfItem(content), room);
  if (!remark) return [line];
  const whole = `${line}  (${remark})`;
  return style.ruler.widthOf(whole) <= style.width
    ? [whole]
    : [line, " ".repeat(label.length) + style.fit(`(${remark})`, room)];
}

function nameOfJob({ command, lambda, lambdaHash = "" }: Opening): string {
  return spellOut(fromText(`${command} ${lambda === undefined ? nameOfHash(lambdaHash) : `'${lambda}'`}`));
}

function nameOfItem({ item = "", itemHash }: Content): string {
  if (itemHash) return nameOfHash(itemHash);
  return /^$|^ | $/.test(item) ? `"${spellOut(item)}"` : spellOut(item);
}

function nameOfHash(hash: string): string {
  return `[SHA-256 ${hash.slice(0, SHOWN_HASH_DIGITS)}]`;
}

function nameOfStatus(status: number | undefined): string {
  if (status === undefined) return "no status";
  const meaning =
    MEANINGS[status] ?? Object.entries(constants.signals).find(([, signal]) => status === 128 + signal)?.[0];
  return `status ${status}${meaning ? ` (${meaning})` : ""}`;
}
