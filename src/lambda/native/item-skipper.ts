import type { Argument, Helper, Scalar, Step } from "./ir.js";
import type { Machine } from "./runtime/machine.js";
import { Prefilter } from "./runtime/prefilter.js";

/** Checks that all ASCII text passes. */
const CHECKS_OF_ENCODING = new Set<Helper>(["requireAscii", "requireUtf8"]);

/** Up to this length, a loop beats the call. */
const SHORT_FILL = 32;

/** For a predicate that says no to every item without a candidate match: the items up to the next one need not be run. */
export class ItemSkipper {
  constructor(
    private readonly prefilter: Prefilter,
    private readonly needsAscii: boolean,
  ) {}

  /** After an item that ends at `low`: says no to those from `from` on that end before the next candidate, and returns the first other. */
  skipFrom(m: Machine, from: number, low: number, statuses: Int16Array): number {
    const { prefilter } = this;
    if (!prefilter.areReady || prefilter.window !== m.windowCount) return from;
    if (this.needsAscii && !m.isKnownAscii(m.windowLow + m.shift, m.windowHigh + m.shift)) return from;
    const high = Math.min(m.windowLow + prefilter.next + prefilter.length, m.windowHigh + 1);
    const { starts, ends, count } = m.input;
    if (from === count || starts[from] < low) return from;
    // Items lie in order. Strides that double, and then halve, cost little whether the candidate is near or far.
    let position = from;
    let stride = 1;
    for (; position + stride <= count && ends[position + stride - 1] < high; stride *= 2) position += stride;
    for (stride >>= 1; stride > 0; stride >>= 1)
      if (position + stride <= count && ends[position + stride - 1] < high) position += stride;
    if (position - from > SHORT_FILL) statuses.fill(1, from, position);
    else for (let skipped = from; skipped < position; skipped++) statuses[skipped] = 1;
    return position;
  }
}

export function skipperFor([step, ...others]: readonly Step[]): ItemSkipper | undefined {
  return step?.kind === "succeedIf" && others.length === 0 ? skipperForTest(step.test) : undefined;
}

function skipperForTest(test: Scalar): ItemSkipper | undefined {
  if (test.kind === "logical") return test.operator === "&&" ? skipperForTest(test.left) : undefined;
  if (test.kind !== "compute" || (test.helper !== "containsFixed" && test.helper !== "acceptsFiltered"))
    return undefined;
  const [subject, ...others] = test.args;
  const prefilter = others
    .map((other) => other.kind === "data" && other.value)
    .find((value) => value instanceof Prefilter);
  return prefilter && isItem(subject) ? new ItemSkipper(prefilter, subject.kind === "checked") : undefined;
}

function isItem(text: Argument): boolean {
  if (text.kind === "checked") return CHECKS_OF_ENCODING.has(text.helper) && isItem(text.subject);
  return text.kind === "parameter" && text.position === 1;
}
