import { checked, compute, number, range, type Scalar, type Text, transformed } from "../ir.js";
import { type Context, refuse } from "./context.js";

// Operations whose result depends on what a character is.

/** A text that a matcher can take character by character. */
export function wholeCharacters(text: Text, { traits }: Context): Text {
  return traits.readsUtf8() ? checked("requireUtf8", text) : traits.countable(text);
}

export function characterCount(text: Text, { traits }: Context): Scalar {
  return traits.readsUtf8() ? compute("countCharacters", text) : compute("lengthOf", traits.countable(text));
}

export function characterSlice(text: Text, bounds: readonly Scalar[], { traits }: Context): Text {
  if (traits.readsUtf8()) return range("sliceCharacters", text, ...bounds);
  return range("slice", traits.countable(text), ...bounds);
}

/** printf's `%WIDTH.PRECISIONs`, which bash measures in bytes and zsh in characters. */
export function fitText(text: Text, width: number, precision: number | undefined, context: Context): Text {
  const { traits, scope } = context;
  if (width === 0 && precision === undefined) return text;
  const isUtf8 = scope.dialect === "zsh" && traits.readsUtf8();
  let fitted = isUtf8 || scope.dialect === "bash" ? text : traits.countable(text);
  if (precision !== undefined)
    fitted = range(isUtf8 ? "sliceCharacters" : "slice", fitted, number(0), number(precision));
  return width === 0 ? fitted : transformed(isUtf8 ? "padCharacters" : "pad", fitted, number(width), number(0x20));
}

export function changeCase(text: Text, to: "lower" | "upper", { traits, scope }: Context): Text {
  if (!traits.hasAsciiCase) refuse("the locale has its own letter case");
  const letterA = number(to === "lower" ? 0x41 : 0x61);
  if (traits.readsUtf8()) return transformed("flipCharacterCase", text, letterA);
  return transformed(traits.countsBytes && scope.dialect === "bash" ? "flipCase" : "flipAsciiCase", text, letterA);
}
