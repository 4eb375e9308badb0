import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { CONSTANTS } from "../functions.js";
import { ArithmeticError, type Numeric, parseNumber, type Variables } from "../index.js";

/** Variables that begin as text, from the environment or a shell. Each is read as a number when it is first used. */
export class TextVariables implements Variables {
  private readonly numbers = new Map<string, Numeric>();

  constructor(private readonly texts: ReadonlyMap<string, ByteString>) {}

  get(name: string): Numeric | undefined {
    const text = this.texts.get(name);
    if (text === undefined || this.numbers.has(name)) return this.numbers.get(name);
    const value = parseNumber(text);
    if (value !== undefined) this.set(name, value);
    else if (!CONSTANTS.has(name)) throw new ArithmeticError(`${name} is not a number (${show(text)})`);
    return value;
  }

  set(name: string, value: Numeric): void {
    this.numbers.set(name, value);
  }
}
