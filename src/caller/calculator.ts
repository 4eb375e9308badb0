import { show } from "../argv/visible.js";
import { type CalculateOptions, calculate } from "../arith/calculator/calculate.js";
import { TextVariables } from "../arith/calculator/variables.js";
import { formatNumber, type Numeric, type Variables } from "../arith/index.js";
import { toFloat } from "../arith/number.js";
import type { Holes } from "../arith/tokens.js";
import type { ByteString } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";

/** What each command means with nothing after it. */
const ALONE: Record<string, string> = {
  ",": "0",
  z: "z",
  "+": "z + z",
  "-": "-z",
  "*": "z * z",
  "/": "1 / z",
  int: "int(z)",
  0: "0",
  1: "1",
};

/**
 * One command of shell/init/calculator.sh. The message holds, each ended by NUL: the command, its text, the last result, then
 * names and values of the shell's variables. The answer is the result as shown, a space, and the result in full.
 */
export function answerShellStep(
  message: ByteString,
  onSlip?: CalculateOptions["onSlip"],
): { answer: string; note?: string } {
  const [command, text = "", last = "", ...pairs] = message.split("\0");
  if (!Object.hasOwn(ALONE, command)) throw new UsageError(`the calculator has no command ${show(command)}`);
  const expression = spell(command, unquote(text).trim());
  const { value, note } = calculate(expression, shellVariables(last, pairs), {
    onSlip,
    holes: findDollars(expression),
    remedy: "a float, such as 2.0, divides exactly",
  });
  return { answer: `${formatNumber(value)} ${formatNumber(value, { fullPrecision: true })}`, note };
}

function spell(command: string, text: ByteString): ByteString {
  if (text === "") return ALONE[command];
  if (command === ",") return text;
  if (command === "z") return /^(?:[-+*/%&|^<>=?]|!=)/.test(text) ? `z ${text}` : text;
  if (command === "0" || command === "1") return `${command} ${text}`;
  if (command === "int") return `int(${text})`;
  return /^[\w.]+$/.test(text) ? `z ${command} ${text}` : `z ${command} (${text})`;
}

/** A line from bash's history still has the quotes that a careful user put in. */
function unquote(text: ByteString): ByteString {
  return text.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, "$1$2$3");
}

/** It also still has `$x` and `${x}`, each of which is one value. */
function findDollars(text: ByteString): Holes {
  return new Map(
    [...text.matchAll(/\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/g)].map(({ 0: whole, 1: bare, 2: braced, index }) => [
      index,
      { end: index + whole.length, name: `$${bare ?? braced}` },
    ]),
  );
}

function shellVariables(last: ByteString, pairs: readonly ByteString[]): Variables {
  const texts = new Map<string, ByteString>();
  for (let at = 0; at + 1 < pairs.length; at += 2)
    texts.set(pairs[at], pairs[at + 1]).set(`$${pairs[at]}`, pairs[at + 1]);
  const variables = new TextVariables(texts.set("z", last));
  return {
    get: (name) => (name === "z" ? toFloat(variables.get(name) as Numeric) : variables.get(name)),
    set: (name, value) => variables.set(name, value),
  };
}
