import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { cleanEnvironment, ROOT, temporaryFolder } from "../../support/index.js";
import type { Shell } from "./case.js";
import { MARKER } from "./items.js";

export interface Outcome {
  stdout: string;
  stderr: string;
  status: number;
  /** The files that were made, changed or removed. What went to descriptor 3 is one of them. */
  files: Record<string, string>;
}

/** Every script has these variables. */
export const exportsFor = (shell: Shell) => `export v='two  *' w=plain ${shell.exports}`.trim();

/** Every script starts among these files. */
const FILES: Record<string, string> = {
  "a.txt": "first line\n",
  "b.jpg": "",
  "f1.txt": "",
  "f2.txt": "",
  "f3.txt": "",
  "src/a.tar.gz": "",
  "tidy.sh": `#!/bin/sh\ntouch ${MARKER}\n`,
  "descriptor-3": "",
};
const SHOW = `#!/bin/sh\nprintf '<%s>' "$@"; echo\n[ "$1" != 5 ] || exit 4\n`;

/** Runs one script at a time, each in a fresh folder, with the rest of the file system read-only. */
export function openSandbox() {
  const [folder, programs] = [temporaryFolder(), temporaryFolder()];
  const path = (...names: string[]) => join(folder, ...names);
  writeFileSync(join(programs, "show"), SHOW, { mode: 0o755 });
  const clean = cleanEnvironment();
  const env = {
    ...clean,
    PATH: programs + delimiter + clean.PATH,
    TMPDIR: path("tmp"),
    TMPPREFIX: path("tmp/zsh"),
    FNSH_HINTS: "0",
  };
  const child = spawn("unshare", ["-Urm", "sh", join(ROOT, "test/fuzz/routes/sandbox.sh"), folder], {
    env,
    detached: true,
    stdio: ["pipe", "pipe", "inherit"],
  });
  child.stdin.on("error", () => {});
  const statuses = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function run(shell: Shell, script: string): Promise<Outcome> {
    for (const name of readdirSync(folder)) rmSync(path(name), { recursive: true, maxRetries: 3 });
    for (const name of ["tmp", "work/src"]) mkdirSync(path(name), { recursive: true });
    for (const [name, text] of Object.entries(FILES)) writeFileSync(path("work", name), text, { mode: 0o755 });
    writeFileSync(path("script"), `${exportsFor(shell)}\n${script}\n`);
    child.stdin.write(`${shell.dialect}\n`);
    const { value, done } = await statuses.next();
    if (done) throw new Error("the sandbox has ended; it needs user namespaces");
    return {
      // Under -0, fnsh ends its results with NUL.
      stdout: readFileSync(path("stdout"), "latin1").replaceAll("\0", "\n"),
      stderr: readFileSync(path("stderr"), "utf8"),
      status: Number(value),
      files: changesIn(path("work")),
    };
  }
  return { run, close: () => void child.stdin.end() };
}

export type Sandbox = ReturnType<typeof openSandbox>;

function changesIn(folder: string) {
  const names = new Set([...Object.keys(FILES), ...(readdirSync(folder, { recursive: true }) as string[])]);
  const changes: Record<string, string> = {};
  for (const name of [...names].sort()) {
    const file = statSync(join(folder, name), { throwIfNoEntry: false });
    if (file?.isDirectory()) continue;
    const text = file ? readFileSync(join(folder, name), "latin1") : "(removed)";
    if (text !== FILES[name]) changes[name] = text;
  }
  return changes;
}
