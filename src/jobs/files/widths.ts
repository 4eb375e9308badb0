import { findCaptures } from "../../lambda/captures.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";

/** Targets follow an item's own parameters, so in a row of another width a lambda would take a field for its target. */
export class Widths {
  private readonly seen = new Set<number>();
  /** The highest parameter that the lambda asks for by its place. */
  private readonly highest: number;

  constructor(
    lambda: Lambda,
    scope: Scope,
    private readonly targets: number,
  ) {
    // A function that is given all the parameters has them in the same places.
    const callees = /\$\{?[@*]/.test(lambda.source) ? findCaptures(lambda, scope).functions : [];
    const modified = [...lambda.modified.values()].map(({ parameter }) => `\${${parameter}}`);
    const text = [lambda.source, ...modified, ...callees.map((name) => scope.functions.get(name))].join("\n");
    const places = [...text.replace(/'[^']*'/g, "").matchAll(/\$(\d)|\$\{#?(\d+)/g)].map(([, bare, braced]) =>
      Number(bare ?? braced),
    );
    this.highest = places.reduce((most, place) => Math.max(most, place), targets === 0 ? 0 : lambda.names.length);
  }

  /** Whether rows of different widths could mislead the lambda. */
  get matter(): boolean {
    return this.targets > 0 && this.highest > 1;
  }

  note(width: number): void {
    this.seen.add(width);
  }

  faultFor(width: number): string | undefined {
    const { seen, highest, targets } = this;
    if (seen.size === 1 || !this.matter || [...seen].every((other) => other >= highest)) return undefined;
    const [first] = seen;
    const usual = seen.has(highest - targets) ? highest - targets : first;
    if (width === usual) return undefined;
    return `it has ${width} ${width === 1 ? "parameter" : "parameters"} and others have ${usual}, so its file of --writes would be $${width + 1} and not $${usual + 1}`;
  }
}
