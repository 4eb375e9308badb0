/** The lines of a function that is being generated, and the values that they refer to by name. */
export class CodeWriter {
  readonly imports = new Map<string, unknown>();
  private lines: string[] = [];
  private lastId = 1;

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** The lines that `write` adds, indented and kept apart. */
  nested(write: () => void): string[] {
    const outer = this.lines;
    this.lines = [];
    write();
    const inner = this.lines;
    this.lines = outer;
    return inner.map((line) => `  ${line}`);
  }

  branch(condition: string, yes: () => void, no: () => void): void {
    this.add(`if (${condition}) {`, ...this.nested(yes));
    const otherwise = this.nested(no);
    this.add(...(otherwise.length > 0 ? ["} else {", ...otherwise] : []), "}");
  }

  newName(prefix: string): string {
    return `${prefix}${++this.lastId}`;
  }

  refer(value: unknown, name: string = this.newName("data")): string {
    this.imports.set(name, value);
    return name;
  }
}
