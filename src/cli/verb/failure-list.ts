import { KEPT_TO_SHOW, show } from "../../argv/visible.js";
import type { Failed } from "../../jobs/tracking/tally.js";
import type { Failure } from "../../verbs/events.js";

const MOST_NAMED = 5;

/** The failures of a run that has no bar, and so no summary. A lambda's own complaints seldom say which item it had. */
export class FailureList {
  private count = 0;
  readonly first: Failed[] = [];
  private hasUnnamed = false;

  add({ item: { index, text }, status, fault, endsRun }: Failure): void {
    // The printer names the others as they happen.
    this.hasUnnamed ||= !fault && !endsRun;
    if (this.count++ < MOST_NAMED) this.first.push({ index, text: text.slice(0, KEPT_TO_SHOW), status, fault });
  }

  /** Empty if there is nothing to add to what has been said. */
  get text(): string {
    const { count, first } = this;
    if (!this.hasUnnamed) return "";
    if (count === 1) return `fnsh: ${describeFailed(first[0])}\n`;
    return [`fnsh: ${count} items failed`, ...failureLines(first, count), ""].join("\n");
  }
}

export function failureLines(first: readonly Failed[], count: number): string[] {
  const more = count > first.length ? [`and ${count - first.length} more`] : [];
  return [...first.map(describeFailed), ...more].map((line) => `  ${line}`);
}

function describeFailed({ index, text, status, fault }: Failed): string {
  return `item ${index} (${show(text)}): status ${status}${fault ? `, ${fault}` : ""}`;
}
