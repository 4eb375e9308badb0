import fc from "fast-check";
import { test } from "vitest";

/** `npm run fuzz` sets this. Without it a fuzzer makes a fixed, small number of runs. */
export const SECONDS = Number(process.env.FNSH_FUZZ_SECONDS || 0);

/** A test that tries `check` on `runs` inputs, or on as many as fit in FNSH_FUZZ_SECONDS, and then calls `control`. */
export function fuzz<Input>(
  name: string,
  runs: number,
  inputs: fc.Arbitrary<Input>,
  check: (input: Input) => unknown,
  control?: () => void,
) {
  const length = SECONDS ? { numRuns: 2 ** 31, interruptAfterTimeLimit: SECONDS * 1000 } : { numRuns: runs };
  const property = fc.asyncProperty(inputs, async (input) => void (await check(input)));
  test(name, () => fc.assert(property, length).then(control), (SECONDS + 120) * 1000);
}

/** The result, or undefined for a refusal of the given class. Any other error is a find. */
export function unlessRefused<Result>(refusal: new (message: string) => Error, attempt: () => Result) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof refusal) return undefined;
    throw error;
  }
}

export const anyByte = fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code));

/** A language's tokens in any order, with a stray byte now and then. */
export function soup(tokens: readonly string[], maxLength: number) {
  const unit = fc.oneof({ arbitrary: fc.constantFrom(...tokens), weight: 20 }, anyByte);
  return fc.string({ unit, maxLength, size: "max" });
}

/** Well-formed texts, most of them with a few pieces cut out or put in. */
export function mutated(texts: fc.Arbitrary<string>, insertions: fc.Arbitrary<string>) {
  const edits = fc.array(fc.tuple(fc.nat(1000), fc.nat(3), insertions), { maxLength: 3 });
  return fc.tuple(texts, edits).map(([text, list]) =>
    list.reduce((edited, [place, cut, insertion]) => {
      const at = place % (edited.length + 1);
      return edited.slice(0, at) + insertion + edited.slice(at + cut);
    }, text),
  );
}

/** Texts of a grammar, in whose rules `«name»` stands for another rule. Each rule's first choice must lead to an end. */
export function grammar(rules: Record<string, readonly string[]>, start: string) {
  return fc.array(fc.noBias(fc.nat(9999)), { maxLength: 40, size: "max" }).map((choices) => {
    let used = 0;
    const expand = (name: string): string =>
      rules[name][(choices[used++] ?? 0) % rules[name].length].replace(/«(\w+)»/g, (_, inner) => expand(inner));
    return expand(start);
  });
}
