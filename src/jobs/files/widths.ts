import { findCaptures } from "../../lambda/captures.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";

/** `${@: -1}`, `${@:$#}`, `${!#}`, or zsh's `$@[-1]` and `$argv[-1]`. */
const FROM_THE_END = /\$\{@:(?: +-|\(-|\$#)|\$\{!#\}|\$\{?(?:@|argv)\[-/;

/** Targets follow an item's own parameters, so in a row of another width a lambda would take a field for its target. */
export class Widths {
  private readonly seen = new Set<number>();
  /** The highest parameter that the lambda asks for by its place. */
  private readonly highest: number;
  private readonly countsFromEnd: boolean;

  constructor(
    lambda: Lambda,
    scope: Scope,
    private readonly targets: number,
    /** The data says how many items a group has, so groups that agree on a width may all mislead the lambda. */
    private readonly areOpenGroups: boolean,
  ) {
    // A function that is given all the parameters has them in the same places.
    const callees = /\$\{?[@*]/.test(lambda.source) ? findCaptures(lambda, scope).functions : [];
    const modified = [...lambda.modified.values()].map(({ parameter }) => `\${${parameter}}`);
    const text = [lambda.source, ...modified, ...callees.map((name) => scope.functions.get(name))].join("\n");
    const places = [...text.replace(/'[^']*'/g, "").matchAll(/\$(\d)|\$\{#?(\d+)/g)].map(([, bare, braced]) =>
      Number(bare ?? braced),
    );
    const named = lambda.names.findLastIndex((name) => name !== "_") + 1;
    this.highest = places.reduce((most, place) => Math.max(most, place), named);
    this.countsFromEnd = FROM_THE_END.test(text);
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
    if (!this.matter) return undefined;
    if (this.areOpenGroups && !this.countsFromEnd && width > Math.max(1, highest - targets))
      return `its group has ${width} parameters, so $${Math.max(2, highest - targets + 1)} is one of those and not the file of --writes; write \${@: -1} for the last file`;
    if (seen.size === 1 || [...seen].every((other) => other >= highest)) return undefined;
    const [first] = seen;
    const usual = seen.has(highest - targets) ? highest - targets : first;
    if (width === usual) return undefined;
    return `it has ${width} ${width === 1 ? "parameter" : "parameters"} and others have ${usual}, so its file of --writes would be $${width + 1} and not $${usual + 1}`;
  }
}
