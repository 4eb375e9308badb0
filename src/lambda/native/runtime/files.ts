import { accessSync, lstatSync, type Stats, statSync } from "node:fs";
import { bailOut, type Machine } from "./machine.js";

/** Names that mean something else in each process, or that a shell answers for by itself. */
const PER_PROCESS =
  /(?:^|\/)(?:dev\/+(?:\.\/+)*(?:fd|std(?:in|out|err)|tcp|udp|sctp)|proc\/+(?:\.\/+)*(?:thread-)?self)(?:\/|$)/;
const MISSING_IS_FINE = { throwIfNoEntry: false } as const;
const SECOND = 1_000_000_000n;

export function fileIs(m: Machine, start: number, end: number, test: (stats: Stats) => boolean): boolean {
  return ask(m, start, end, (path) => {
    const stats = statSync(path, MISSING_IS_FINE);
    return stats !== undefined && test(stats);
  });
}

export function isLink(m: Machine, start: number, end: number): boolean {
  return ask(m, start, end, (path) => lstatSync(path, MISSING_IS_FINE)?.isSymbolicLink() ?? false);
}

export function mayAccess(m: Machine, start: number, end: number, mode: number): boolean {
  return ask(m, start, end, (path) => {
    // A missing file is the usual "no", and this way it costs no exception.
    if (!statSync(path, MISSING_IS_FINE)) return false;
    accessSync(path, mode);
    return true;
  });
}

/** `-nt`. Not every shell sees fractions of a second, and they differ on a missing file. */
export function isNewer(
  m: Machine,
  start: number,
  end: number,
  otherStart: number,
  otherEnd: number,
  { seesFractions, ifOtherIsMissing }: { seesFractions: boolean; ifOtherIsMissing?: boolean },
): boolean {
  const time = modifiedAt(m, start, end);
  const other = modifiedAt(m, otherStart, otherEnd);
  if (time === undefined) return false;
  if (other === undefined) return ifOtherIsMissing ?? bailOut();
  if (time > other && !seesFractions && time / SECOND === other / SECOND) bailOut();
  return time > other;
}

function modifiedAt(m: Machine, start: number, end: number): bigint | undefined {
  const stats = ask(m, start, end, (path) => statSync(path, { ...MISSING_IS_FINE, bigint: true }));
  return stats ? stats.mtimeNs : undefined;
}

function ask<Answer>(
  { bytes }: Machine,
  start: number,
  end: number,
  question: (path: Buffer) => Answer,
): Answer | false {
  if (PER_PROCESS.test(bytes.toString("latin1", start, end))) bailOut();
  try {
    return question(bytes.subarray(start, end));
  } catch {
    // As in the shell, whatever keeps a file from being seen makes the test false.
    return false;
  }
}
