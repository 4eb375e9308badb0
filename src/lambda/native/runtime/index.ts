// All that generated code can call.

export * from "./arrays.js";
export * from "./characters.js";
export * from "./checks.js";
export { accepts } from "./dfa.js";
export { afterField, firstField, lastField, putFields, putWords, readLine } from "./fields.js";
export { countedBytes, statNumber } from "./file-numbers.js";
export { isNewer, testFile } from "./files.js";
export { codeAfterQuote, putFixed, putQuoted, resolveEscapes } from "./formats.js";
export { bailOut } from "./machine.js";
export * from "./matches.js";
export * from "./numbers.js";
export * from "./paths.js";
export * from "./patterns.js";
export { acceptsFiltered, containsFixed } from "./prefilter.js";
export { baseName, cut, requireNoOption, requirePortablePath, transliterate, withoutSuffix } from "./programs.js";
export { readNumber } from "./read-number.js";
export * from "./search.js";
export * from "./stderr.js";
export * from "./text.js";
export { putDecimal } from "./write-number.js";
