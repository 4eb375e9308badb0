import type { ByteString } from "../../../base/bytes.js";
import { localeOf } from "../../scope.js";
import {
  compute,
  concat,
  fixedText,
  joined,
  literal,
  number,
  print,
  printedBy,
  type Step,
  setStatus,
  type Text,
  transformed,
} from "../ir.js";
import { escapedByte } from "../runtime/formats.js";
import { toInteger } from "./arithmetic.js";
import { fitText } from "./characters.js";
import { type Context, countNode, refuse, unsupported } from "./context.js";
import { slotToAssign } from "./variables.js";

const TOKEN =
  /[^%\\]+|%%|\\(?:[abfnrtv\\]|[1-3][0-7]{2}|0(?!00)[0-7]{2}(?!\d))|%([-0]?)([1-9]\d{0,3})?(?:\.(\d{1,4}))?([sdixXof])|(.)/gs;

type Conversion = (argument: Text | undefined) => Text;

/** `printf` with a format that is written out. */
export function lowerPrintf(args: readonly Text[], context: Context): Step[] {
  const name = fixedText(args[0]) === "-v" && context.traits.has("printf -v") ? fixedText(args[1]) : undefined;
  if (name === undefined) return [print(formatted(args, context)), setStatus(0)];
  const text = formatted(args.slice(2), context);
  return [{ kind: "assign", slot: slotToAssign(name, context), text }, setStatus(0)];
}

function formatted([format, ...args]: readonly Text[], context: Context): Text {
  if (format?.kind !== "literal" || format.bytes.startsWith("-")) refuse("its printf has an option or no fixed format");
  const pieces = [...format.bytes.matchAll(TOKEN)].map(
    (token) => readToken(token, context) ?? unsupported(format.bytes),
  );
  if (args.length > 0 && pieces.every((piece) => typeof piece === "string")) unsupported(format.bytes);
  if (args.some(({ kind }) => kind === "list")) {
    const [list] = args;
    const conversions = pieces.filter((piece) => typeof piece !== "string");
    if (list.kind !== "list" || args.length > 1 || conversions.length > 1) unsupported("$@");
    const round = concat(pieces.map((piece) => (typeof piece === "string" ? literal(piece) : piece(list.member))));
    return joined(round, "");
  }
  const texts: Text[] = [];
  let used = 0;
  do {
    for (const piece of pieces) {
      countNode(context);
      texts.push(typeof piece === "string" ? literal(piece) : piece(args[used++]));
    }
  } while (used < args.length);
  return concat(texts);
}

function readToken(match: RegExpMatchArray, context: Context): ByteString | Conversion | undefined {
  const [token, flag, width, precision, type, unknown] = match;
  if (unknown) return undefined;
  if (token === "%%") return "%";
  if (token[0] === "\\") return String.fromCharCode(escapedByte(token.slice(1)));
  if (!type) return token;
  if (type === "s" ? flag === "0" : precision && type !== "f") return undefined;
  const signedWidth = Number(width ?? 0) * (flag === "-" ? -1 : 1);
  const limit = precision ? Number(precision) : undefined;
  return (argument) => {
    if (type === "s") return fitText(argument ?? literal(""), signedWidth, limit, context);
    // A missing number is 0 to most shells, but an error to busybox and at times to ksh.
    const value = argument ?? refuse("its printf lacks a number");
    const digits = type === "f" ? formatFixed(value, precision, context) : formatInteger(value, type, context);
    return width ? transformed("pad", digits, number(signedWidth), number(flag === "0" ? 0x30 : 0x20)) : digits;
  };
}

function formatInteger(argument: Text, type: string, { scope }: Context): Text {
  // ksh complains of anything after the character.
  const isCharacter = startsWithQuote(argument) && scope.dialect !== "ksh" && scope.dialect !== "sh";
  const value = isCharacter ? compute("codeAfterQuote", argument) : toInteger(argument, false);
  if (type === "d" || type === "i") return { kind: "decimal", value };
  const digits = printedBy("putInBase", value, number(type === "o" ? 8 : 16));
  return type === "X" ? transformed("flipCase", digits, number(0x61)) : digits;
}

/** Only a quote that the lambda spells asks for a character's code. An item that starts with one is no number. */
function startsWithQuote(argument: Text): boolean {
  const first = argument.kind === "printed" ? argument.steps[0] : print(argument);
  return first?.kind === "print" && /^['"]/.test(fixedText(first.text) ?? "");
}

function formatFixed(argument: Text, precision: string | undefined, { scope }: Context): Text {
  const hasPoint = /^(?:C|POSIX|en_(?:US|GB|CA|AU|NZ|IE|IN))(?:\.|$)/.test(localeOf(scope, "LC_NUMERIC"));
  if (!hasPoint || scope.dialect === "ksh" || scope.dialect === "sh") unsupported("%f");
  // bash has a long double, whose size depends on the machine. The others have a double.
  const bits = scope.dialect !== "bash" ? 53 : process.platform === "linux" && process.arch === "x64" ? 64 : 0;
  return printedBy("putFixed", argument, number(Number(precision ?? 6)), number(bits));
}
