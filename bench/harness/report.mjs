import { availableParallelism, cpus, machine, totalmem, type } from "node:os";

export const TABLE_HEAD = "| Group | Work | Target | Result | Met | Detail |\n|---|---|---|---|---|---|";

export function formatRow(group, { work, target, result, met, detail }) {
  const cells = [group, work, target, result, met === undefined ? "" : met ? "yes" : "**no**", detail];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

/** A row for a speed: `ours` and `theirs` are the seconds for the same work. Without `atLeast` it only compares. */
export function speedRow({ work, peer, atLeast, ours, theirs }) {
  const ratio = theirs / ours;
  return {
    work,
    target: atLeast === undefined ? `none; against ${peer}` : `at least ${atLeast} x ${peer}`,
    result: `${ratio.toFixed(ratio < 10 ? 2 : 0)} x`,
    met: atLeast === undefined ? undefined : ratio >= atLeast,
    detail: `${formatTime(ours)} against ${formatTime(theirs)}`,
  };
}

/** Peaks in MB, for an input and for ten times that. */
export function memoryRow(work, [small, large]) {
  const [maxMegabytes, maxGrowth] = [150, 1.5];
  return {
    work,
    target: `under ${maxMegabytes} MB, and at most ${maxGrowth} x at ten times the input`,
    result: `${Math.max(small, large).toFixed(0)} MB, ${(large / small).toFixed(2)} x`,
    met: Math.max(small, large) < maxMegabytes && large / small <= maxGrowth,
    detail: `${small.toFixed(0)} MB, then ${large.toFixed(0)} MB`,
  };
}

export function formatTime(seconds) {
  return seconds < 1 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(2)} s`;
}

export function formatCount(count) {
  return count.toLocaleString("en-US");
}

export function describeMachine() {
  const hardware = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}; ${type()} ${machine()}; Node ${process.versions.node}`;
}
