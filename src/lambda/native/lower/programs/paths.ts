import { checked, concat, fixedText, literal, print, range, type Step, type Text } from "../../ir.js";

export function lowerBasename(args: readonly Text[]): Step | undefined {
  const [path, suffix, ...others] = operandsOf(args);
  if (!path || others.length > 0) return undefined;
  const name = range("baseName", checked("requirePortablePath", path));
  return printLine(suffix ? range("withoutSuffix", name, suffix) : name);
}

export function lowerDirname(args: readonly Text[]): Step | undefined {
  const [path, ...others] = operandsOf(args);
  if (!path || others.length > 0) return undefined;
  return printLine(range("head", checked("requirePortablePath", path), literal(".")));
}

function operandsOf(args: readonly Text[]): readonly Text[] {
  if (fixedText(args[0]) === "--") return args.slice(1);
  const hasOption = args.some((text) => fixedText(text)?.startsWith("-"));
  return hasOption ? [] : args.map((text) => checked("requireNoOption", text));
}

function printLine(text: Text): Step {
  return print(concat([text, literal("\n")]));
}
