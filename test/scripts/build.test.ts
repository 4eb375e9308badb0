import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run, temporaryFolder } from "../support/index.js";

/** A small project that is laid out like this one, with this one's scripts. */
function project(files: Record<string, string>) {
  const cwd = temporaryFolder();
  cpSync(join(ROOT, "scripts"), join(cwd, "scripts"), { recursive: true });
  cpSync(join(ROOT, "shell/head.sh"), join(cwd, "shell/head.sh"));
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const path = (name: string) => join(cwd, name);
  const write = (name: string, contents: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  return { path, write, node: (...args: string[]) => run([process.execPath, ...args], { cwd }) };
}

async function build(command: string, others = {}) {
  const built = project({
    "src/index.ts": "export {};",
    "src/cli/thread.ts": "",
    "src/cli/main.ts": 'import("./commands/one.js").then(({ run }) => run());',
    "src/cli/commands/one.ts": `export async function run() { ${command} }`,
    ...others,
  });
  expect(await built.node("scripts/build.mjs")).toMatchObject({ status: 0, stderr: "" });
  return { ...built, output: async () => (await built.node("dist/bin/fnsh.cjs")).stdout };
}

test("a command runs from its code cache, and never from that of other code", async () => {
  const { path, write, output } = await build("", {
    "src/cli/commands/one.ts": 'console.log("old"); export async function run() {}',
  });
  const bundle = "dist/bin/commands/one.cjs";
  const edited = readFileSync(path(bundle), "utf8").replace("old", "new");
  // V8 cannot tell sources of one length apart, so the old word proves that the cache was used.
  write(bundle, edited);
  expect(await output()).toBe("old\n");
  write(bundle, edited.replace(/^\/\/ ./, "// x"));
  expect(await output()).toBe("new\n");
});

test("a cache that V8 rejects does no harm", async () => {
  const { node } = await build('console.log("ran")');
  expect((await node("--no-opt", "dist/bin/fnsh.cjs")).stdout).toBe("ran\n");
});

test("a command can import a builtin, embedded text and a user's module", async () => {
  const { output } = await build(
    `const { pathToFileURL } = await import("node:url");
     console.log((await import("../../../shell/a.sh?raw")).default, (await import(pathToFileURL("b.mjs").href)).b);`,
    { "shell/a.sh": "echo é", "b.mjs": "export const b = 2;" },
  );
  expect(await output()).toBe("echo é 2\n");
});

test("stale bundles are removed, and types are left", async () => {
  const files = { "dist/bin/commands/gone.cjs": "", "dist/types/index.d.ts": "" };
  const { path } = await build("", files);
  expect(Object.keys(files).map((name) => existsSync(path(name)))).toEqual([false, true]);
});
