import fc from "fast-check";

const STEMS = ["a", "b", "d/a", "a b", "-n", "new\nline", "\xc3\xa9", "\xff", "$(x)'\"*", "n".repeat(249)];
const withoutExtension = (name: string) => name.replace(/\.[^./]*$/, "");

/** Each with the path that it gives. Names are bytes. */
export const TEMPLATES: Record<string, (item: string) => string> = {
  "$1:r.out": (item) => `${withoutExtension(item)}.out`,
  "$1.o": (item) => `${item}.o`,
  "out/$1": (item) => `out/${item}`,
  "here/$1:t:r.out": (item) => `here/${withoutExtension(item.replace(/.*\//s, ""))}.out`,
  "$1.old": (item) => `${item}.old`,
  $1: (item) => item,
};

/** The dates of the files, in hours from now. */
const hours = fc.constantFrom(-3, -3, -2, -2, -2, -1, -1, -1, -1, 5);
const chance = (percent: number) => fc.nat(99).map((number) => number >= 100 - percent);
const sometimes = <Value>(percent: number, values: fc.Arbitrary<Value>) =>
  fc.tuple(chance(percent), values).map(([happens, value]) => (happens ? value : undefined));

const file = fc.record({
  /** Which of the case's stems it has. */
  stem: fc.nat(2),
  extension: fc.constantFrom(".in", ".in", ".out"),
  hours,
  /** What is there already in the place of its target. A link leads to one of the files. */
  target: sometimes(
    60,
    fc.record({
      kind: fc.constantFrom("file", "file", "file", "link", "hard link"),
      to: fc.nat(3),
      hours,
      isListed: chance(20),
    }),
  ),
  /** The list names it through a link. */
  isLink: chance(10),
});

const run = fc.record({
  options: fc.subarray(["-j3", "--force", "--retries 1", "--log ../log --resume"]),
  /** The `$FNSH_INDEX` of an item that fails half way, the first time or always. */
  failure: sometimes(45, fc.record({ index: fc.integer({ min: 1, max: 3 }), isOnce: fc.boolean() })),
  isSlow: fc.boolean(),
  ending: sometimes(
    70,
    fc.record({
      how: fc.constantFrom("kill all", "kill all", "kill all", "SIGKILL", "SIGKILL", "SIGTERM", "SIGINT"),
      step: fc.integer({ min: 1, max: 14 }),
      delayMs: sometimes(50, fc.integer({ min: 1, max: 90 })),
    }),
  ),
  /** An undisturbed run starts this many milliseconds later. */
  rivalAfterMs: sometimes(25, fc.nat(120)),
});

export const cases = fc.noBias(
  fc.record({
    stems: fc.uniqueArray(fc.constantFrom(...STEMS), { minLength: 3, maxLength: 3 }),
    files: fc.array(file, { minLength: 1, maxLength: 4, size: "max" }),
    template: fc.constantFrom("$1:r.out", ...Object.keys(TEMPLATES)),
    hasSecondTarget: chance(20),
    action: fc.constantFrom("write", "write", "append", "replace", "move", "folder"),
    isProgram: fc.boolean(),
    list: fc.constantFrom("arguments", "file", "pipe", "csv"),
    copies: chance(20),
    keepsExisting: chance(10),
    usesSystemCalls: chance(70),
    runs: fc.array(run, { minLength: 1, maxLength: 2 }),
  }),
);

export type Case = typeof cases extends fc.Arbitrary<infer Value> ? Value : never;
export type Run = Case["runs"][number];
