import { singleQuote } from "../../argv/posix-word.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import type { PathPart } from "../paths/parts.js";
import { isPositional } from "../syntax.js";
import type { Context } from "./context.js";
import type { DataFlow } from "./data-flow.js";
import { spliceLists } from "./whole-words.js";

/** An expansion that is about to be evaluated. */
export interface Use {
  /** As one quoted word. */
  readonly word: ByteString;
  readonly name: string;
  readonly isParameter: boolean;
  /** It stands after `16#` or `0x`: the digits that it may have. */
  readonly digits?: string;
}

/** Writes the checks that a value from an item is a number, or a plain name, where the shell will take it for one. */
export class Guards {
  private readonly variables = new Map<ByteString, string>();
  readonly checks: Use[] = [];
  /** Whether anything at all can fail the item. */
  any = false;

  constructor(
    private readonly flow: DataFlow,
    private readonly failureStatus: number,
    /** Where a check in a subshell leaves word that it has failed. */
    private readonly descriptor: () => number,
  ) {}

  /** Whether a parameter or variable can have another value later in the lambda than at its start. */
  varies(name: string): boolean {
    return this.flow.assigned.has(isPositional(name) ? "@" : name);
  }

  /**
   * Checks a value before the command that holds it. Where the check also cleans the value, the result is what to
   * write in the expansion's place.
   */
  check(use: Use, context: Context): ByteString | undefined {
    const { word, name, isParameter, digits } = use;
    if (context.isUnplaceable) return undefined;
    this.checks.push(use);
    this.any = true;
    const isSteady = isParameter && !this.varies(name) && !/[$`]/.test(word.slice(2));
    const { add, orFail } = this.placeFor(isSteady, context);
    const isName = context.evaluation === "name";
    if (/^"\$\{?[@*]\}?"$/.test(word)) {
      add(`for __fnsh_each in "$@"; do __fnsh_${isName ? "name" : "number"} "$__fnsh_each"${orFail}; done`);
      return undefined;
    }
    if (isName || (!isParameter && context.array === undefined && digits === undefined)) {
      add(`${spliceLists(`__fnsh_${isName ? "name" : "inert"} ${word}`)}${orFail}`);
      return undefined;
    }
    const isKey = context.array !== undefined && digits === undefined;
    const call = isKey
      ? `__fnsh_subscript ${context.array} ${word}${context.inExpression ? " twice" : ""}`
      : digits === undefined
        ? `__fnsh_number ${word}`
        : `__fnsh_digits ${word} ${digits}`;
    // The proof relies on these names: only a key can still be any text.
    const key = `${context.conditions} ${call}`;
    const variable = this.variables.get(key) ?? `__fnsh_${isKey ? "k" : "n"}${this.variables.size + 1}`;
    this.variables.set(key, variable);
    add(`${spliceLists(call)}${orFail}; ${variable}=$__fnsh_result`, `${variable}=0`);
    // Brackets keep `x-$1` from becoming `x--3`.
    return context.inExpression && !isKey && digits === undefined ? `(\${${variable}})` : `\${${variable}}`;
  }

  /** Fails the item where a path would lose a part. */
  requireFilled({ names, fault }: PathPart, context: Context): void {
    const values = names.map((name) => `\${${name}-}`).join("");
    this.require((orFail) => `__fnsh_filled "${values}" ${singleQuote(fromText(fault))}${orFail}`, false, context);
  }

  /** Puts commands that can fail the item before the one that needs them. */
  require(commands: (orFail: string) => ByteString, isSteady: boolean, context: Context): void {
    this.any = true;
    const { add, orFail } = this.placeFor(isSteady, context);
    add(commands(orFail));
  }

  /** In a subshell, `return` cannot fail the item. A check that is sure to come moves out; any other leaves word. */
  private placeFor(
    isSteady: boolean,
    { anchor, outerAnchor, isConditional, conditions = [] }: Context,
  ): { add(commands: ByteString, otherwise?: ByteString): void; orFail: string } {
    const movesOut = outerAnchor && isSteady && !isConditional && conditions.length === 0;
    const { before } = movesOut ? outerAnchor : anchor;
    let orFail = ` || return ${this.failureStatus}`;
    if (outerAnchor && !movesOut && outerAnchor !== anchor && outerAnchor.canListen) {
      outerAnchor.listensOn = this.descriptor();
      orFail = ` || { command cat <&${outerAnchor.listensOn} >/dev/null 2>&1; return ${this.failureStatus}; }`;
    }
    const add = (commands: ByteString, otherwise = ":"): void => {
      before.add(
        conditions.length === 0 ? commands : `if ${conditions.join(" && ")}; then ${commands}; else ${otherwise}; fi`,
      );
    };
    return { add, orFail };
  }
}

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz";

/** The digits that may follow text which ends in a base, such as `16#` or `0x1`. */
export function digitsAfter(text: ByteString): string | undefined {
  const [found, base = "36", hex] =
    /(?:(?<![\w$])(\d+)#|[\w})]#|(?<!\w)(0[xX]))(?:\w|\$\w+|\$\{[^{}]*\})*$/.exec(text) ?? [];
  if (found === undefined || base === "10") return undefined;
  const lower = DIGITS.slice(0, hex ? 16 : Number(base));
  return `${lower}${lower.slice(10).toUpperCase()}${Number(base) > 36 ? "@_" : ""}`;
}
