import type { Argument, Helper, Scalar, Step } from "./ir.js";
import type { Machine } from "./runtime/machine.js";
import { Marks } from "./runtime/marks.js";

/** Checks that all ASCII text passes. */
const CHECKS_OF_ENCODING = new Set<Helper>(["requireAscii", "requireUtf8"]);

/** For a predicate that says no to every item without a mark: the items up to the next mark need not be run. */
export class Sieve {
  constructor(
    private readonly marks: Marks,
    private readonly needsAscii: boolean,
  ) {}

  /** After an item that ends at `low`: says no to those from `from` on that end before the next mark, and returns the first other. */
  refuseFrom(m: Machine, from: number, low: number, statuses: Int16Array): number {
    const { marks } = this;
    if (!marks.areReady || marks.window !== m.windowCount) return from;
    if (this.needsAscii && !m.isKnownAscii(m.windowLow + m.shift, m.windowHigh + m.shift)) return from;
    const high = Math.min(m.windowLow + marks.next + marks.length, m.windowHigh + 1);
    const { starts, ends, count } = m.input;
    let position = from;
    while (position < count && ends[position] < high && starts[position] >= low) statuses[position++] = 1;
    return position;
  }
}

export function sieveFor([step, ...others]: readonly Step[]): Sieve | undefined {
  return step?.kind === "succeedIf" && others.length === 0 ? sieveForTest(step.test) : undefined;
}

function sieveForTest(test: Scalar): Sieve | undefined {
  if (test.kind === "logical") return test.operator === "&&" ? sieveForTest(test.left) : undefined;
  if (test.kind !== "compute" || (test.helper !== "containsFixed" && test.helper !== "acceptsMarked")) return undefined;
  const [subject, ...others] = test.args;
  const marks = others.map((other) => other.kind === "data" && other.value).find((value) => value instanceof Marks);
  return marks && isItem(subject) ? new Sieve(marks, subject.kind === "checked") : undefined;
}

function isItem(text: Argument): boolean {
  if (text.kind === "checked") return CHECKS_OF_ENCODING.has(text.helper) && isItem(text.subject);
  return text.kind === "parameter" && text.position === 1;
}
