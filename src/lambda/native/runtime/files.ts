import { accessSync, constants, lstatSync, type Stats, statSync } from "node:fs";
import { bailOut, type Machine } from "./machine.js";

/** Names that mean something else in each process, or that a shell answers for by itself. */
const PER_PROCESS =
  /(?:^|\/)(?:dev\/+(?:\.\/+)*(?:fd|std(?:in|out|err)|tcp|udp|sctp)|proc\/+(?:\.\/+)*(?:thread-)?self)(?:\/|$)/;
const [SLASH, LETTER_C, LETTER_V] = Buffer.from("/cv");
const MISSING_IS_FINE = { throwIfNoEntry: false } as const;
const SECOND = 1_000_000_000n;

type Question<Answer> = (path: Buffer) => Answer;

export const FILE_TESTS: Partial<Record<string, Question<boolean>>> = {
  "-e": withStats(() => true),
  "-f": withStats((stats) => stats.isFile()),
  "-d": withStats((stats) => stats.isDirectory()),
  "-b": withStats((stats) => stats.isBlockDevice()),
  "-c": withStats((stats) => stats.isCharacterDevice()),
  "-p": withStats((stats) => stats.isFIFO()),
  "-S": withStats((stats) => stats.isSocket()),
  "-s": withStats((stats) => stats.size > 0),
  "-L": (path) => lstatSync(path, MISSING_IS_FINE)?.isSymbolicLink() ?? false,
  "-r": withStats((_, path) => accessSync(path, constants.R_OK) === undefined),
  "-w": withStats((_, path) => accessSync(path, constants.W_OK) === undefined),
  "-x": withStats((_, path) => accessSync(path, constants.X_OK) === undefined),
};

/** A missing file is the usual "no", and this way it costs no exception. */
function withStats(test: (stats: Stats, path: Buffer) => boolean): Question<boolean> {
  return (path) => {
    const stats = statSync(path, MISSING_IS_FINE);
    return stats !== undefined && test(stats, path);
  };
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
  const stats = testFile(m, start, end, (path) => statSync(path, { ...MISSING_IS_FINE, bigint: true }));
  return stats ? stats.mtimeNs : undefined;
}

/** Only a path with the end of `dev/` or `proc/` in it is worth a string. */
export function isPerProcess(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++)
    if (bytes[at] === SLASH && (bytes[at - 1] === LETTER_V || bytes[at - 1] === LETTER_C))
      return PER_PROCESS.test(bytes.toString("latin1", start, end));
  return false;
}

export function testFile<Answer>(
  { bytes }: Machine,
  start: number,
  end: number,
  ask: Question<Answer>,
): Answer | false {
  if (isPerProcess(bytes, start, end)) bailOut();
  try {
    return ask(bytes.subarray(start, end));
  } catch {
    // As in the shell, whatever keeps a file from being seen makes the test false.
    return false;
  }
}
