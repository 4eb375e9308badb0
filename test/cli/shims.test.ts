import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { FNSH, run, runScript, temporaryFolder } from "../support/index.js";
import { installWithShims } from "../support/shims.js";

let prefix: string;
beforeAll(async () => {
  prefix = await installWithShims();
});

test.each(["fnsh.cmd", "fnsh.ps1"])("npm's %s is that of any script for Node", async (name) => {
  const plain = await installWithShims("#!/usr/bin/env node\n");
  expect(readFileSync(join(prefix, name), "utf8")).toBe(readFileSync(join(plain, name), "utf8"));
});

test("the first line ends where macOS and old Linux kernels still read", () => {
  const [line] = readFileSync(FNSH, "latin1").split("\0");
  expect(line).toMatch(/^#!\/usr\/bin\/env [/.a-z]+$/);
  expect(line.length).toBeLessThan(127);
});

// pnpm writes such a shim on every system.
describe.each(["dash", "bash", "busybox sh"])("a shim in sh, run by %s", (shell) => {
  const through = (script: string) => runScript(`shim() { ${shell} "${prefix}/fnsh" "$@"; }\n${script}`);

  test("passes on the arguments and the status", async () => {
    expect(await through(`shim args 'a  b' '' '$(x);*'; shim any '[[ $1 = b ]]' a`)).toMatchObject({
      stdout: "3 args: <a  b> <> <$(x);*>\n",
      stderr: "",
      status: 1,
    });
  });

  test("can have the line's program in double quotes, and with no backslash, as pnpm's does", async () => {
    const program = readFileSync(FNSH, "utf8").split(" ")[1].replaceAll("\\", "/");
    const script = `#\n[ -x "/gone/${program}" ] || exec ${program} node ${FNSH} "$@"`;
    const file = join(temporaryFolder(), "shim");
    writeFileSync(file, script);
    const result = await run([...shell.split(" "), file, "args", "a  b", "c"]);
    expect(result).toMatchObject({ stdout: "2 args: <a  b> <c>\n", stderr: "" });
  });

  test("runs the head", async () => {
    expect((await through("trap '' HUP; shim trace grep SigIgn /proc/self/status")).stdout).toMatch(/\t0+1\n$/);
  });
});

test("Git Bash goes straight to Node", async () => {
  const script = `mkdir stub; echo 'env | grep -c "^__fnsh_head"' >stub/node; chmod +x stub/node
    for type in msys linux; do OSTYPE=$type PATH=$PWD/stub:$PATH dash ${FNSH}; done`;
  expect((await runScript(script)).stdout).toMatch(/^0\n[1-9]\d*\n$/);
});
