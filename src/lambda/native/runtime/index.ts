// All that generated code can call.
export * from "./characters.js";
export * from "./checks.js";
export { accepts } from "./dfa.js";
export * from "./files.js";
export { containsFixed } from "./marks.js";
export * from "./numbers.js";
export * from "./paths.js";
export * from "./patterns.js";
export * from "./search.js";
export * from "./text.js";
