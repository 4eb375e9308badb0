import { existsSync } from "node:fs";
import module, { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { errorCode, FnshError, UsageError } from "../../base/errors.js";
import type { AppDefinition } from "../definition.js";

/** Imports an application's module. `ownModule` is our `fnsh/app`, for a module that has no fnsh of its own to import. */
export async function loadDefinition(file: string, ownModule: string): Promise<AppDefinition> {
  const path = resolve(file);
  if (!existsSync(path)) throw new UsageError(`cannot find the application "${file}"`);
  lendOwnModule(path, ownModule);
  const loaded = await import(pathToFileURL(path).href).catch((error) => {
    const advice =
      errorCode(error) === "ERR_UNKNOWN_FILE_EXTENSION"
        ? `; Node ${process.versions.node} cannot read TypeScript: run "npm install --save-dev tsx" in its project, or use Node 22.6 or later`
        : "";
    throw new FnshError(`cannot load "${file}": ${error?.message ?? error}${advice}`);
  });
  const definition = loaded.default?.default ?? loaded.default;
  if (typeof definition?.name !== "string" || typeof definition.commands !== "object") {
    throw new FnshError(`"${file}" must have defineApp({ name, commands }) as its default export`);
  }
  return definition;
}

function lendOwnModule(path: string, ownModule: string): void {
  try {
    createRequire(path).resolve("fnsh/app");
  } catch {
    const hook = `export const resolve = (name, context, next) => next(name === "fnsh/app" ? ${JSON.stringify(pathToFileURL(ownModule).href)} : name, context);`;
    // Node has this from 20.6.
    module.register?.(`data:text/javascript,${encodeURIComponent(hook)}`);
    lendToRequire(ownModule);
  }
}

/** tsx makes CommonJS of a project that does not say otherwise, and Node 20 has no public hook for `require`. */
function lendToRequire(ownModule: string): void {
  const loader = module as unknown as { _resolveFilename(name: string, ...rest: unknown[]): string };
  const usual = loader._resolveFilename;
  loader._resolveFilename = (name, ...rest) => usual.call(loader, name === "fnsh/app" ? ownModule : name, ...rest);
}
