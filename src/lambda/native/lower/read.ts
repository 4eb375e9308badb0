import type { Assignment } from "unbash";
import { data, fixedText, fixedTexts, number, printedBy, range, type Step, setStatus, type Text } from "../ir.js";
import { kindsFor } from "../runtime/fields.js";
import { arrayToAssign } from "./arrays.js";
import { type Context, refuse, storeOnce, unsupported } from "./context.js";
import { slotToAssign } from "./variables.js";
import { lowerText } from "./words.js";

/** `[IFS=…] read [-r] names <<< text`, or with bash's `-a name`. */
export function lowerRead(args: readonly Text[], prefix: readonly Assignment[], stdin: Text, context: Context): Step[] {
  const isBash = context.scope.dialect === "bash";
  const names = fixedTexts(args) ?? [];
  let flags = "";
  while (!flags.endsWith("a") && /^-(?:r|r?a)$/.test(names[0])) flags += names.shift();
  const isArray = flags.endsWith("a");
  const areNames = names.length > 0 && names.every((name) => /^[A-Za-z_]\w*$/.test(name));
  if (!context.traits.has("read") || !areNames || (isArray && (!isBash || names.length > 1))) refuse('it runs "read"');

  const separators = data(separatorsOf(prefix, context));
  const steps: Step[] = [];
  const line = range("readLine", context.traits.searchable(stdin), separators, number(Number(flags.includes("r"))));
  let rest = storeOnce(line, steps);
  if (isArray) {
    const text = printedBy("putFields", rest, separators);
    return [...steps, { kind: "assign", slot: arrayToAssign(names[0], context), text }, setStatus(0)];
  }
  for (const [position, name] of names.entries()) {
    const isLast = position === names.length - 1;
    const text = isLast
      ? range("lastField", rest, separators, number(Number(isBash)))
      : range("firstField", rest, separators);
    if (name !== "_") steps.push({ kind: "assign", slot: slotToAssign(name, context), text });
    if (!isLast) rest = storeOnce(range("afterField", rest, separators), steps);
  }
  return [...steps, setStatus(0)];
}

function separatorsOf(prefix: readonly Assignment[], context: Context): Uint8Array {
  let characters = " \t\n";
  for (const { name, value, append, index, text } of prefix) {
    if (name !== "IFS" || value.type !== "Word" || append || index) unsupported(text);
    characters = fixedText(lowerText(value, context)) ?? unsupported(text);
    // To zsh, white space that is named twice is no longer white.
    if (/[^\t\n -[\]-~]|(\s).*\1/s.test(characters)) unsupported(text);
  }
  return kindsFor(characters);
}
