import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cleanEnvironment } from "../environment.js";
import { findProgram } from "../needs.js";
import { ROOT, temporaryFolder } from "../paths.js";

export const MACOS_NEEDS = ["gcc", "original-awk"];

/** Builds the stand-ins for macOS's traits (see traits.c), and gives the variables that put a program under them. */
export function likeMacos() {
  const [source, folder] = [join(ROOT, "test/support/macos"), temporaryFolder()];
  const LD_PRELOAD = join(folder, "traits.so");
  execFileSync("gcc", ["-shared", "-fPIC", `-DFOLDER="${folder}"`, "-o", LD_PRELOAD, join(source, "traits.c"), "-ldl"]);
  symlinkSync(findProgram("original-awk") as string, join(folder, "awk"));
  symlinkSync(join(source, "ps.sh"), join(folder, "ps"));
  // macOS has only Node's own ways to start a process.
  return { LD_PRELOAD, FNSH_SYSCALLS: "0", PATH: [folder, cleanEnvironment().PATH].join(delimiter) };
}
