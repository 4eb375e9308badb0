import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const STRIPPING = "--experimental-strip-types";

/** What this Node needs to load a module that may be TypeScript. A project's own tsx knows more of the language. */
export function typeScriptArguments(file: string): string[] {
  if (!/\.[cm]?ts$/.test(file) || /\btsx\b/.test(process.env.NODE_OPTIONS ?? "")) return [];
  try {
    return [`--import=${pathToFileURL(createRequire(resolve(file)).resolve("tsx"))}`];
  } catch {
    return process.allowedNodeEnvironmentFlags.has(STRIPPING)
      ? [STRIPPING, "--disable-warning=ExperimentalWarning"]
      : [];
  }
}
