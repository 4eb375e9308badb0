import { cpSync, realpathSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { findProgram } from "./needs.js";
import { ROOT, temporaryFolder } from "./paths.js";

/** A folder as a global install on Windows leaves it: the package, and the shims that this machine's npm writes for it. */
export async function installWithShims(otherCommand?: string) {
  const prefix = join(temporaryFolder(), "npm prefix");
  const installed = join(prefix, "node_modules/fnsh");
  for (const name of ["package.json", "dist"]) cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  const requireFromNpm = createRequire(realpathSync(findProgram("npm") as string));
  const { bin } = requireFromNpm(join(installed, "package.json"));
  if (otherCommand) writeFileSync(join(installed, bin.fnsh), otherCommand);
  await requireFromNpm("cmd-shim")(join(installed, bin.fnsh), join(prefix, "fnsh"));
  return prefix;
}
