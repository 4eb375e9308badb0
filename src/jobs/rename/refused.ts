import { FnshError } from "../../base/errors.js";

/** The plan has problems, so nothing was renamed. */
export class RenameRefused extends FnshError {
  override name = "RenameRefused";
  /** The first hundred, each as one line. */
  readonly problems: readonly string[];
  readonly count: number;

  constructor(problems: readonly string[], count: number) {
    const lines = count > problems.length ? [...problems, `and ${count - problems.length} more`] : problems;
    super(`nothing was renamed:${count === 1 ? " " : "\n  "}${lines.join("\n  ")}`);
    this.problems = problems;
    this.count = count;
  }
}
