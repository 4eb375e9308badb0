import { fstatSync, type Stats } from "node:fs";
import type { Stdio } from "../../system/processes.js";

/** How a worker's lambda is joined to the world. */
export interface Wiring {
  /** Our own standard streams (0, 1, 2) that the lambda uses directly. */
  readonly direct: readonly number[];
  /** Takes the place of our stdin. */
  readonly stdin?: AsyncIterable<Buffer>;
  readonly readsTerminal?: boolean;
  /** Which of our streams gets the stdout of background jobs that outlive the run. */
  readonly lateStdout?: number;
  /** Descriptors above 2 that we inherited and that the lambda or its items name. */
  readonly inherited: readonly number[];
  /** Both streams go through one pipe, which keeps their order. */
  readonly mergesStderr: boolean;
  /** The lambda's stdout is no result, so it joins its stderr. */
  readonly stdoutToStderr: boolean;
}

export interface Layout {
  /** For `spawn`, from descriptor 3 on. */
  readonly extra: Stdio[];
  readonly redirections: string;
}

/** Places the descriptors that a worker needs besides its own three. dash can name none above 9. */
export function layOut({ direct, stdin, readsTerminal, inherited, stdoutToStderr }: Wiring): Layout {
  const places = new Map<number, Stdio>(inherited.map((descriptor) => [descriptor, descriptor]));
  const free = [9, 8, 7, 6, 5, 4, 3].filter((place) => !places.has(place));
  const redirections = direct.slice(0, free.length).map((descriptor, position) => {
    places.set(free[position], descriptor === 0 && stdin ? "input" : descriptor);
    return `${descriptor}${descriptor === 0 ? "<" : ">"}&${free[position]} ${free[position]}>&-`;
  });
  if (readsTerminal) redirections.push("</dev/tty");
  if (stdoutToStderr) redirections.push(">&2");
  const extra = Array.from(
    { length: Math.max(2, ...places.keys()) - 2 },
    (_, position) => places.get(position + 3) ?? ("ignore" as const),
  );
  return { extra, redirections: redirections.join(" ") };
}

/** Node closes inherited descriptors in its children, so `>&3` and the `/dev/fd/12` of `<(…)` must be passed on. */
export function namedDescriptors(texts: readonly string[]): number[] {
  const named = new Set<number>();
  for (const text of texts) {
    for (const [, number] of text.matchAll(/(?:[<>]&\s*|\/fd\/|\s-u\s*)(\d{1,3})\b/g)) named.add(Number(number));
  }
  return [...named].filter((descriptor) => descriptor > 2 && isInherited(descriptor));
}

/** Without hints, as in a host program, none is passed on. */
export function withNamedDescriptors(wiring: Wiring, code: readonly string[], hints?: readonly string[]): Wiring {
  return { ...wiring, inherited: hints ? namedDescriptors([...code, ...hints]) : [] };
}

/** Node's own descriptors are event queues, and pipes of which it holds both ends. */
function isInherited(descriptor: number): boolean {
  const stats = statsOf(descriptor);
  if (!stats?.isFIFO()) return stats !== undefined && (stats.isFile() || stats.isCharacterDevice() || stats.isSocket());
  return ![descriptor - 1, descriptor + 1].some((other) => other > 2 && statsOf(other)?.ino === stats.ino);
}

export function isSameFile(first: number, second: number): boolean {
  const [one, other] = [statsOf(first), statsOf(second)];
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

function statsOf(descriptor: number): Stats | undefined {
  try {
    return fstatSync(descriptor);
  } catch {
    return undefined;
  }
}
