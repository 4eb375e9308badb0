import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { cleanEnvironment, ROOT, temporaryFolder } from "../../support/index.js";

/** Runs `script` of a folder in its `work`, with the rest of the file system read-only. The folder stays as the script leaves it. */
export function openSandbox() {
  const folder = temporaryFolder();
  const child = spawn("unshare", ["-Urm", "sh", join(ROOT, "test/fuzz/routes/sandbox.sh"), folder], {
    env: { ...cleanEnvironment(), TMPDIR: join(folder, "tmp"), LANG: "C" },
    detached: true,
    stdio: ["pipe", "pipe", "inherit"],
  });
  child.stdin.on("error", () => {});
  const statuses = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function runScript() {
    child.stdin.write("bash\n");
    const { value, done } = await statuses.next();
    if (done) throw new Error("the sandbox has ended; it needs user namespaces");
    return Number(value);
  }
  return { folder, runScript, close: () => void child.stdin.end() };
}

export type Sandbox = ReturnType<typeof openSandbox>;
