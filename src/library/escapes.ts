import { ESCAPES, type EscapeName } from "../argv/escapes.js";
import { FnshError } from "../base/errors.js";
import { toExactText } from "../base/exact-text.js";
import { bytesOf, type Text } from "./text.js";

function escaper(name: EscapeName, fault = ""): (value: Text) => string {
  return (value) => {
    const escaped = ESCAPES[name](bytesOf(value));
    if (escaped === undefined) throw new FnshError(fault);
    return toExactText(escaped);
  };
}

/** A JSON string, with its quotes. Throws for bytes that are not UTF-8. */
export const escapeJson = escaper("json", "JSON cannot carry bytes that are not UTF-8");
/** A CSV field, in quotes only if it needs them. */
export const escapeCsv = escaper("csv");
/** A CSV field that no spreadsheet runs as a formula. Numbers stay numbers. */
export const escapeSheet = escaper("sheet");
/** Percent-encoding of all but the unreserved characters. */
export const escapeUrl = escaper("url");
/** Text for an element, or for an attribute in quotes. */
export const escapeHtml = escaper("html");
/** One shell word. Throws for a NUL byte. */
export const escapeSh = escaper("sh", "no argument can hold a NUL byte");
