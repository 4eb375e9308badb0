import { cpSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { needs, ROOT, run, runFnsh, temporaryFolder } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";
import { DEADLOCKS, ORDERS } from "./programs.js";

needs("npm", "bash").describe("lockscan", () => {
  let folder: string;
  const session = (script: string, files?: Record<string, string>) => {
    const cwd = files ? temporaryFolder() : folder;
    for (const [name, text] of Object.entries(files ?? {})) writeFileSync(join(cwd, name), text);
    return runFnsh(["shell", join(folder, "lockscan.mjs"), "--shell", "bash", "-c", script], { cwd });
  };

  beforeAll(async () => {
    // The example finds fnsh two folders up. A stand-in is there while npm runs, so that it cannot touch the real one.
    const top = temporaryFolder();
    folder = join(top, "examples/lockscan");
    const { name, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    writeFileSync(join(top, "package.json"), JSON.stringify({ name, version }));
    const filter = (path: string) => basename(path) !== "node_modules";
    cpSync(join(ROOT, "examples/lockscan"), folder, { recursive: true, filter });
    const install = ["npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"];
    const { status, stderr } = await run(install, { cwd: folder, env: process.env, timeoutMs: 110_000 });
    expect(status, stderr).toBe(0);
    const link = join(folder, "node_modules/fnsh");
    expect(realpathSync(link)).toBe(realpathSync(top));
    rmSync(link);
    symlinkSync(ROOT, link);
  });

  test("does what its README shows", async () => {
    const [, block] = readFileSync(join(folder, "README.md"), "utf8").match(/```console\n([^`]*)```/) ?? [];
    const { stdout, stderr } = await session(block.match(/(?<=^\$ ).*/gm)?.join("\n") ?? "");
    expect({ stdout, stderr }).toEqual({ stdout: block.replace(/^\$ .*\n/gm, ""), stderr: "" });
  });

  test("is its own executable, and an experiment leaves no trace", async () => {
    const script =
      "cd sample; load *.[ch]; experiment -c 'ignore xlt_cache_lock; ignore; order'; ignore; deadlocks >&2";
    const result = await run([join(folder, "lockscan.mjs"), "-c", script], { cwd: folder });
    expect(result).toMatchObject({ stdout: "xlt_cache_lock\n", status: 1 });
  });

  test("finds the order", async () => {
    const files = Object.fromEntries(ORDERS.map(({ source }, index) => [`${index}.c`, source]));
    const each = (file: string) => `save; load ${file}; order | cut -f 1,2 | tr '\\t' ' ' | paste -sd, -; restore`;
    const { stdout, stderr } = await session(Object.keys(files).map(each).join("\n"), files);
    expect(stderr).toBe("");
    const lines = stdout.split("\n");
    expect(ORDERS.map(({ name }, index) => [name, lines[index]])).toEqual(
      ORDERS.map(({ name, pairs }) => [name, pairs]),
    );
  });

  test.each(DEADLOCKS)("judges $name", async ({ source, heading }) => {
    const { stdout, status } = await session("load a.c; deadlocks", { "a.c": source });
    expect([stdout.replace(/^ .*\n/gm, "").trim(), status]).toEqual([heading, heading ? 1 : 0]);
  });

  test("keeps statics of one name apart", async () => {
    const source = "static pthread_mutex_t m;\nstatic void f(void) { pthread_mutex_lock(&m); }";
    const { stdout } = await session("load *.c a.c; funcs -v; func f | grep keeps", { "a.c": source, "b.c": source });
    expect(stdout).toBe("f\ta.c:2\ta.c:m\nf\tb.c:2\tb.c:m\n  keeps\ta.c:m\n  keeps\tb.c:m\n");
  });

  test("says where it is blind", async () => {
    const calls = ["pthread_mutex_lock(&a)", "g()", "elsewhere()", "pthread_mutex_lock(find())", "sem_wait(&s)"];
    const source = `void f(void (*g)(void)) {\n${calls.join(";\n")};\n}\nint @;\n`;
    const { stdout, stderr } = await session("load a.c; deadlocks; gaps | cut -f 1,2", { "a.c": source });
    const kinds = [
      "3\tfunction-pointer",
      "4\tnot-loaded",
      "5\tunnamed-lock",
      "5\tnot-loaded",
      "6\tother-lock",
      "8\tparse-error",
    ];
    expect(stdout).toBe(kinds.map((kind) => `a.c:${kind}\n`).join(""));
    expect(stderr).toBe("deadlocks: places not analysed: 5 (gaps lists them)\n");
  });

  test("says when it cannot follow an unlock through void *", async () => {
    const source = `pthread_mutex_t a;
      pthread_mutex_t *grab(pthread_mutex_t *m) { if (pthread_mutex_trylock(m)) return 0; return m; }
      void drop(void *p) { pthread_mutex_unlock(p); }
      void f(void) { void *held = grab(&a); if (held)
        drop(held); }
      void g(void) { if (grab(&a)) drop(&a); }`;
    const { stdout } = await session("load a.c; gaps | grep unlock | cut -f 1,2", { "a.c": source });
    expect(stdout).toBe("a.c:5\tunknown-unlock\n");
  });

  needs("tmux").test("completes functions and locks", async () => {
    const terminal = await openShell("bash", "", { cwd: folder });
    await terminal.enter("./lockscan.mjs --shell bash");
    await terminal.waitFor(/lockscan.*go>$/);
    await terminal.enter("load sample/*; echo $((6 * 7))");
    await terminal.waitFor(/^42\n.*go>$/m);
    await terminal.type("func fo\t");
    await terminal.waitFor("func forget_entry");
    await terminal.type("; ignore xlt_t\t");
    await terminal.waitFor("ignore xlt_table_lock");
  });

  test.each([
    ["deadlocks", "nothing is loaded", 2],
    ["load missing.c", "cannot load missing.c: no such file", 1],
    ["load sample", "cannot load sample: it is a folder", 1],
    ["load sample/*; func nope", 'no function is named "nope"', 1],
    ["load sample/*; ignore nope", 'no lock is named "nope"', 1],
  ])("refuses %s", async (script, message, status) => {
    expect(await session(script)).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), status });
  });
});
