import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findProgram } from "./needs.js";
import { ROOT, temporaryFolder } from "./paths.js";
import { installWithShims } from "./shims.js";

export const WINDOWS_NEEDS = ["wine", "wineserver", "node.exe"];

/** With this, the shim avoids cmd's question after Ctrl-C. Wine 8 ends a batch file there, whichever package it is for. */
const FAILING_GOTO = /endLocal & goto #_undefined_# 2>NUL \|\| title %COMSPEC% & /;

export interface WindowsOptions {
  input?: string;
  env?: Record<string, string>;
  /** What the working folder holds. */
  files?: Record<string, string>;
}

export const windowsPath = (path: string) => `Z:${path.replaceAll("/", "\\")}`;

/** A throwaway Wine with Node for Windows and npm's shims on its PATH. */
export async function startWindows() {
  const prefix = await installWithShims();
  const shim = join(prefix, "fnsh.cmd");
  writeFileSync(shim, readFileSync(shim, "utf8").replace(FAILING_GOTO, ""));
  const home = temporaryFolder();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    LC_ALL: "C.UTF-8",
    WINEPREFIX: join(home, "wine"),
    WINEPATH: [prefix, dirname(findProgram("node.exe") as string)].map(windowsPath).join(";"),
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    WINEDEBUG: "-all",
  };
  const options = { env, stdio: "ignore", timeout: 100_000 } as const;
  // Node refuses the Windows 7 that Wine is at first.
  execFileSync("wine", ["winecfg", "-v", "win10"], options);
  return {
    prefix,
    env,
    /** Runs a line as if typed in cmd, in a new folder. */
    run(line: string, { input = "", env = {}, files = {} }: WindowsOptions = {}) {
      const [cwd, exchange] = [temporaryFolder(), join(temporaryFolder(), "exchange.json")];
      for (const [name, contents] of Object.entries(files)) {
        mkdirSync(dirname(join(cwd, name)), { recursive: true });
        writeFileSync(join(cwd, name), contents);
      }
      // Windows has no locale in its environment.
      writeFileSync(exchange, JSON.stringify({ line, input, env: { LC_ALL: "", ...env } }));
      const runner = join(ROOT, "test/support/windows-runner.cjs");
      execFileSync("wine", ["node.exe", ...[runner, exchange].map(windowsPath)], { ...options, cwd });
      return { ...JSON.parse(readFileSync(exchange, "utf8")), cwd };
    },
    stop() {
      // WINEPREFIX confines both to this folder's server.
      for (const flag of ["-k", "-w"]) spawnSync("wineserver", [flag], options);
    },
  };
}
