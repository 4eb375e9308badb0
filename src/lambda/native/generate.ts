import {
  type Argument,
  type Block,
  type Call,
  type Glob,
  type Helper,
  joined,
  literal,
  type Scalar,
  type Slot,
  type Step,
  type Text,
} from "./ir.js";
import * as runtime from "./runtime/index.js";
import type { Machine } from "./runtime/machine.js";
import type { Segment } from "./runtime/patterns.js";

/** Runs one item, whose `$1` is the given range, and returns its status. */
export type ItemFunction = (start: number, end: number) => number;

/** Writes and loads the function for one item. Text goes into the machine's memory: the code holds only its place. */
export function generate(steps: readonly Step[], machine: Machine): { item: ItemFunction; code: string } {
  const generator = new Generator(machine);
  const body = generator.nested(() => generator.steps(steps));
  const slots = [...generator.slots.values()].map(([start, end]) => `, ${start} = 0, ${end} = 0`).join("");
  const code = ["function item(s1, e1) {", `  let status = 0${slots};`, ...body, "  return status;", "}"].join("\n");
  // As a constant of the function, the machine and its memory are built into the optimized code.
  const load = new Function("m", ...generator.imports.keys(), `"use strict"; return ${code}`);
  return { item: load(machine, ...generator.imports.values()), code };
}

/** JavaScript for the start and the end of a text. */
type Range = readonly [string, string];

class Generator {
  readonly imports = new Map<string, unknown>();
  readonly slots = new Map<Slot, Range>();
  private readonly labels = new Map<Block, string>();
  private readonly machine: Machine;
  private lines: string[] = [];
  private lastId = 1;

  constructor(machine: Machine) {
    this.machine = machine;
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

  steps(steps: readonly Step[]): void {
    for (const step of steps) this.step(step);
  }

  private step(step: Step): number | undefined {
    switch (step.kind) {
      case "print":
        return void this.print(step.text);
      case "call":
        return this.lines.push(`${this.call(step)};`);
      case "rework":
        return this.lines.push(
          `${this.call(
            step,
            this.marked(() => this.steps(step.steps)),
          )};`,
        );
      case "assign":
        return this.assign(this.range(step.slot), step.text);
      case "setStatus":
        return this.lines.push(`status = ${this.scalar(step.value)};`);
      case "succeedIf":
        return this.lines.push(`status = ${this.scalar(step.test)} ? 0 : 1;`);
      case "if":
        return this.branch(
          step.test,
          () => this.steps(step.yes),
          () => this.steps(step.no),
        );
      case "eachParameter":
        return this.lines.push(
          "for (let listed = 1; listed <= m.parameterCount; listed++) {",
          ...this.nested(() => {
            if (step.between !== "")
              this.lines.push("if (listed > 1) {", ...this.nested(() => this.print(literal(step.between))), "}");
            this.steps(step.steps);
          }),
          "}",
        );
      case "leave":
        return this.lines.push(`break ${this.labels.get(step.block)};`);
      case "block": {
        const label = `block${++this.lastId}`;
        this.labels.set(step, label);
        return this.lines.push(`${label}: {`, ...this.nested(() => this.steps(step.steps)), "}");
      }
    }
  }

  private print(text: Text): void {
    if (text.kind === "printed") this.steps(text.steps);
    else if (text.kind === "list") this.print(joined(text.member, " "));
    else if (text.kind === "decimal") this.step({ kind: "call", helper: "putDecimal", args: [text.value] });
    else if (text.kind === "choice")
      this.branch(
        text.test,
        () => this.print(text.yes),
        () => this.print(text.no),
      );
    else if (text.kind !== "literal" || text.bytes.length > 1) this.step({ kind: "call", helper: "put", args: [text] });
    else if (text.bytes !== "") this.lines.push(`${this.use("putByte")}(m, ${text.bytes.charCodeAt(0)});`);
  }

  private range(text: Text): Range {
    switch (text.kind) {
      case "literal": {
        const start = this.machine.addConstant(text.bytes);
        return [`${start}`, `${start + text.bytes.length}`];
      }
      case "parameter":
        return text.position === 1 ? ["s1", "e1"] : this.receive(`${this.use("parameter")}(m, ${text.position})`);
      case "listed":
        return this.receive(`${this.use("parameter")}(m, listed)`);
      case "slot": {
        const names = this.slots.get(text) ?? this.newRange();
        this.slots.set(text, names);
        return names;
      }
      case "range":
        return this.receive(this.call(text));
      case "checked": {
        const subject = this.range(text.subject);
        this.lines.push(`${this.use(text.helper)}(m, ${subject.join(", ")});`);
        return subject;
      }
      case "choice": {
        const result = this.range({ kind: "slot" });
        this.branch(
          text.test,
          () => this.assign(result, text.yes),
          () => this.assign(result, text.no),
        );
        return result;
      }
      default:
        return this.receive(`${this.use("takeBack")}(m, ${this.marked(() => this.print(text))})`);
    }
  }

  private scalar(scalar: Scalar): string {
    switch (scalar.kind) {
      case "number":
        return `${scalar.value}`;
      case "status":
        return "status";
      case "compute":
        return this.call(scalar);
      case "after":
        this.steps(scalar.steps);
        return this.scalar(scalar.value);
      case "not":
        return `!${this.scalar(scalar.operand)}`;
      case "operator":
        return `(${this.scalar(scalar.left)} ${scalar.operator} ${this.scalar(scalar.right)})`;
      case "logical": {
        const left = this.scalar(scalar.left);
        let right = "";
        const preparation = this.nested(() => {
          right = this.scalar(scalar.right);
        });
        if (preparation.length === 0) return `(${left} ${scalar.operator} ${right})`;
        const result = `test${++this.lastId}`;
        const undecided = scalar.operator === "&&" ? result : `!${result}`;
        this.lines.push(
          `let ${result} = ${left};`,
          `if (${undecided}) {`,
          ...preparation,
          `  ${result} = ${right};`,
          "}",
        );
        return result;
      }
    }
  }

  private call({ helper, args }: Call<string>, ...leading: string[]): string {
    return `${this.use(helper)}(${["m", ...leading, ...args.map((each) => this.argument(each))].join(", ")})`;
  }

  private argument(argument: Argument): string {
    if (argument.kind === "data") return this.data("data", argument.value);
    if (argument.kind === "glob") return this.glob(argument);
    return isScalar(argument) ? this.scalar(argument) : this.range(argument).join(", ");
  }

  private glob(glob: Glob): string {
    const segments: Segment[] = [];
    const name = this.data("pattern", segments);
    for (const [position, { text, sets }] of glob.segments.entries()) {
      const [start, end] = this.range(text);
      if (text.kind === "literal") segments.push({ start: Number(start), end: Number(end), sets });
      else {
        segments.push({ start: 0, end: 0, sets });
        this.lines.push(`${this.use("bind")}(m, ${name}[${position}], ${start}, ${end});`);
      }
    }
    return name;
  }

  private branch(test: Scalar, yes: () => void, no: () => void): number {
    this.lines.push(`if (${this.scalar(test)}) {`, ...this.nested(yes));
    const otherwise = this.nested(no);
    return this.lines.push(...(otherwise.length > 0 ? ["} else {", ...otherwise] : []), "}");
  }

  private assign([start, end]: Range, text: Text): number {
    const value = this.range(text);
    return this.lines.push(`${start} = ${value[0]}; ${end} = ${value[1]};`);
  }

  /** Notes where the output stands before `write`, and returns the name of that note. */
  private marked(write: () => void): string {
    const mark = `mark${++this.lastId}`;
    this.lines.push(`const ${mark} = m.at;`);
    write();
    return mark;
  }

  private receive(call: string): Range {
    const [start, end] = this.newRange();
    this.lines.push(`const ${start} = ${call}, ${end} = m.end;`);
    return [start, end];
  }

  private newRange(): Range {
    return [`s${++this.lastId}`, `e${this.lastId}`];
  }

  private use(helper: Helper): string {
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: any helper may be called for
    this.imports.set(helper, runtime[helper]);
    return helper;
  }

  private data(prefix: string, value: object): string {
    const name = `${prefix}${++this.lastId}`;
    this.imports.set(name, value);
    return name;
  }
}

function isScalar(argument: Text | Scalar): argument is Scalar {
  return ["number", "status", "compute", "after", "not", "operator", "logical"].includes(argument.kind);
}
