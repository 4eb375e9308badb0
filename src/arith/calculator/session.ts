import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { formatNumber, type Variables } from "../index.js";
import { type CalculateOptions, calculate } from "./calculate.js";

/** A blank line has neither, and a failed one only a message. */
export interface Reply {
  readonly result?: string;
  readonly message?: string;
}

/** A run of expressions that share their variables, in which `z` is the last result. */
export class Session {
  hasFailed = false;

  constructor(
    private readonly variables: Variables,
    private readonly options: CalculateOptions & { readonly base: number; readonly exactDivision: boolean },
  ) {
    variables.set("z", 0n);
  }

  enter(line: ByteString): Reply | "quit" {
    const [text] = line.split("#", 1);
    if (/^[ \t\r]*$/.test(text)) return {};
    if (/^\s*(?:quit|exit)\s*$/.test(text)) return "quit";
    const last = this.variables.get("z") ?? 0n;
    try {
      const { value, note } = calculate(text, this.variables, this.options);
      this.variables.set("z", value);
      return { result: formatNumber(value, this.options), message: note };
    } catch (error) {
      if (!(error instanceof FnshError)) throw error;
      // The line may have assigned to it before it failed.
      this.variables.set("z", last);
      this.hasFailed = true;
      return { message: error.message };
    }
  }
}
