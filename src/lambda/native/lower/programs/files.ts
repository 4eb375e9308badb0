import {
  checked,
  compute,
  concat,
  data,
  fixedText,
  fixedTexts,
  literal,
  print,
  type Step,
  type Text,
} from "../../ir.js";
import type { FileNumber } from "../../runtime/file-numbers.js";

/** BSD's stat has other options, and its wc pads the count. */
const HAS_GNU_WAYS = process.platform === "linux";
const DIRECTIVES: Partial<Record<string, FileNumber>> = { "%s": "size", "%Y": "mtime" };
/** The options, each followed by a NUL. busybox has only the short ones. */
const STAT_OPTIONS = /^(?:-L\0)?-L?c\0?([^\0]+)\0(?:-L\0)?(--\0)?$/;

/** `stat [-L] -c FORMAT FILE`, where the format has only `%s`, `%Y` and `%n`. */
export function lowerStat(args: readonly Text[]): Step | undefined {
  const options = fixedTexts(args.slice(0, -1))?.map((option) => `${option}\0`);
  const [whole, format, dashes] = STAT_OPTIONS.exec(options?.join("") ?? "") ?? [];
  const operand = args[args.length - 1];
  if (!HAS_GNU_WAYS || !whole || !/^(?:%[sYn]|[^%\\-])(?:%[sYn]|[^%\\])*$/.test(format)) return undefined;
  if (fixedText(operand)?.startsWith("-")) return undefined;
  const followsLinks = /(?:^|\0)-L/.test(whole);
  const path: Text = { kind: "slot" };
  const pieces = format.split(/(%.)/).map((piece): Text => {
    const number = DIRECTIVES[piece];
    if (number) return { kind: "decimal", value: compute("statNumber", path, data({ number, followsLinks })) };
    return piece === "%n" ? path : literal(piece);
  });
  // With no number to print, nothing would notice that the file is missing.
  if (!pieces.some(({ kind }) => kind === "decimal")) return undefined;
  const text = dashes ? operand : checked("requireNoOption", operand);
  return print({ kind: "printed", steps: [{ kind: "assign", slot: path, text }, printLine(pieces)] });
}

/** `wc -c < FILE`. */
export function lowerWc(args: readonly Text[], file: Text): Step | undefined {
  if (!HAS_GNU_WAYS || args.length !== 1 || fixedText(args[0]) !== "-c") return undefined;
  return printLine([{ kind: "decimal", value: compute("countedBytes", file) }]);
}

function printLine(pieces: readonly Text[]): Step {
  return print(concat([...pieces, literal("\n")]));
}
