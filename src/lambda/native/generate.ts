import { CodeWriter } from "./code-writer.js";
import { digitsCode } from "./digits-code.js";
import { emitArithmetic } from "./expression-code.js";
import {
  type Argument,
  type Block,
  type Glob,
  type Helper,
  type HelperCall,
  joined,
  literal,
  type Position,
  print,
  type Scalar,
  type Slot,
  type Step,
  type Text,
} from "./ir.js";
import type { ItemLoop } from "./item-loop.js";
import * as runtime from "./runtime/index.js";
import type { Machine } from "./runtime/machine.js";
import type { Segment } from "./runtime/patterns.js";
import { prepareDigits } from "./runtime/write-number.js";

/** Statements that run one item, whose `$1` is the range `s1 .. e1`, and leave its `status`. */
export interface ItemCode {
  readonly code: string;
  readonly imports: ReadonlyMap<string, unknown>;
  /** Those that it reads. */
  readonly parameters: ReadonlySet<Position>;
  /** For plain items and for records, once each is needed. */
  readonly loops: ItemLoop[];
}

/**
 * Text goes into the machine's memory: the code holds only its place. Where a double cannot hold a result of
 * arithmetic, the item's status is that of `fallback`.
 */
export function generate(steps: readonly Step[], machine: Machine, fallback: () => number = runtime.bailOut): ItemCode {
  const generator = new Generator(machine);
  generator.refer(fallback, "fallback");
  const body = generator.nested(() => generator.steps(steps));
  if (generator.imports.has("putDecimal")) prepareDigits();
  const slots = [...generator.slots.values()].map(([start, end]) => `, ${start} = 0, ${end} = 0`).join("");
  const code = [`let status = 0${slots};`, "item: {", ...body, "}"].join("\n");
  return { code, imports: generator.imports, parameters: generator.parameters, loops: [] };
}

/** Where a parameter starts or ends, in the names of the item loop. One that the item lacks is empty. */
export function boundCode(list: "Starts" | "Ends", position: Position): string {
  return `${position} <= count ? (input${list}[first + ${position} - 1] + shift) | 0 : 0`;
}

/** JavaScript for the start and the end of a text. */
type Range = readonly [string, string];

class Generator extends CodeWriter {
  readonly slots = new Map<Slot, Range>();
  readonly parameters = new Set<Position>();
  private readonly labels = new Map<Block, string>();

  constructor(private readonly machine: Machine) {
    super();
  }

  steps(steps: readonly Step[]): void {
    for (const step of steps) this.step(step);
  }

  private step(step: Step): unknown {
    switch (step.kind) {
      case "print":
        return this.print(step.text);
      case "call":
        return this.add(`${this.call(step)};`);
      case "transform":
        return this.add(`${this.call(step, this.outputOf(step.steps))};`);
      case "assign":
        return this.assign(this.range(step.slot), step.text);
      case "setStatus":
        return this.add(`status = ${this.scalar(step.value)};`);
      case "succeedIf":
        return this.add(`status = ${this.scalar(step.test)} ? 0 : 1;`);
      case "if":
        return this.choose(step, (steps) => this.steps(steps));
      case "eachParameter":
        return this.add(
          "for (let listed = 1; listed <= count; listed++) {",
          ...this.nested(() => {
            if (step.between !== "")
              this.add("if (listed > 1) {", ...this.nested(() => this.print(literal(step.between))), "}");
            this.steps(step.steps);
          }),
          "}",
        );
      case "leave":
        return this.add(`break ${this.labels.get(step.block)};`);
      case "block": {
        const label = this.newName("block");
        this.labels.set(step, label);
        return this.add(`${label}: {`, ...this.nested(() => this.steps(step.steps)), "}");
      }
    }
  }

  private print(text: Text): void {
    if (text.kind === "printed") this.steps(text.steps);
    else if (text.kind === "list") this.print(joined(text.member, " "));
    else if (text.kind === "decimal") this.step({ kind: "call", helper: "putDecimal", args: [text.value] });
    else if (text.kind === "choice") this.choose(text, (chosen) => this.print(chosen));
    else if (text.kind !== "literal" || text.bytes.length > 1) this.step({ kind: "call", helper: "put", args: [text] });
    else if (text.bytes !== "") this.add(`${this.use("putByte")}(m, ${text.bytes.charCodeAt(0)});`);
  }

  private range(text: Text): Range {
    switch (text.kind) {
      case "literal": {
        const start = this.machine.addConstant(text.bytes);
        return [`${start}`, `${start + text.bytes.length}`];
      }
      case "parameter":
        this.parameters.add(text.position);
        if (text.position === 1) return ["s1", "e1"];
        return this.declare(boundCode("Starts", text.position), boundCode("Ends", text.position));
      case "slot": {
        const names = this.slots.get(text) ?? this.newRange();
        this.slots.set(text, names);
        return names;
      }
      case "range":
        return this.declare(this.call(text), "m.end");
      case "checked": {
        const subject = this.range(text.subject);
        this.add(`${this.use(text.helper)}(m, ${subject.join(", ")});`);
        return subject;
      }
      case "choice": {
        const result = this.range({ kind: "slot" });
        this.choose(text, (chosen) => this.assign(result, chosen));
        return result;
      }
      default:
        return this.declare(`${this.use("captureOutput")}(m, ${this.outputOf([print(text)])})`, "m.end");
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
      case "parsed": {
        const bounds = this.range(scalar.text);
        const digits = this.newName("digits");
        this.add(...digitsCode(digits, `${scalar.source ? this.refer(scalar.source) : "m"}.view`, ...bounds));
        return `(${digits} < 0 ? ${this.call(scalar, ...bounds)} : (m.isFloat = false, ${digits}))`;
      }
      case "arithmetic":
        return emitArithmetic(scalar, this, (operand) => this.scalar(operand));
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
        const result = this.newName("test");
        const undecided = scalar.operator === "&&" ? result : `!${result}`;
        this.add(`let ${result} = ${left};`, `if (${undecided}) {`, ...preparation, `  ${result} = ${right};`, "}");
        return result;
      }
    }
  }

  private call({ helper, args }: HelperCall<string>, ...leading: string[]): string {
    return `${this.use(helper)}(${["m", ...leading, ...args.map((each) => this.argument(each))].join(", ")})`;
  }

  private argument(argument: Argument): string {
    if (argument.kind === "data") return this.refer(argument.value);
    if (argument.kind === "glob") return this.glob(argument);
    return isScalar(argument) ? this.scalar(argument) : this.range(argument).join(", ");
  }

  private glob(glob: Glob): string {
    const segments: Segment[] = [];
    const name = this.refer(segments, this.newName("pattern"));
    for (const [position, { text, sets, prefilter }] of glob.segments.entries()) {
      const [start, end] = this.range(text);
      const isFixed = text.kind === "literal";
      segments.push({ start: isFixed ? Number(start) : 0, end: isFixed ? Number(end) : 0, sets, prefilter });
      if (!isFixed) this.add(`${this.use("bind")}(m, ${name}[${position}], ${start}, ${end});`);
    }
    return name;
  }

  private choose<Arm>({ test, yes, no }: { test: Scalar; yes: Arm; no: Arm }, write: (arm: Arm) => void): void {
    this.branch(
      this.scalar(test),
      () => write(yes),
      () => write(no),
    );
  }

  private assign([start, end]: Range, text: Text): void {
    const value = this.range(text);
    this.add(`${start} = ${value[0]}; ${end} = ${value[1]};`);
  }

  /** Runs the steps, and returns the name of the position at which their output starts. */
  private outputOf(steps: readonly Step[]): string {
    const since = this.newName("since");
    this.add(`const ${since} = m.at;`);
    this.steps(steps);
    return since;
  }

  private declare(first: string, last: string): Range {
    const [start, end] = this.newRange();
    this.add(`const ${start} = ${first}, ${end} = ${last};`);
    return [start, end];
  }

  private newRange(): Range {
    const id = this.newName("");
    return [`s${id}`, `e${id}`];
  }

  private use(helper: Helper): string {
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: any helper may be called for
    return typeof helper === "string" ? this.refer(runtime[helper], helper) : this.refer(helper);
  }
}

function isScalar(argument: Text | Scalar): argument is Scalar {
  return /^(?:number|status|compute|parsed|arithmetic|after|not|operator|logical)$/.test(argument.kind);
}
