import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { each, filtera, firstf, ItemsFailed, map, mapa, mapf } from "../../src/index.js";
import { poll, ROOT, run, temporaryFolder } from "../support/index.js";
import { collect } from "./support.js";

function* forever() {
  for (let number = 1; ; number++) yield number;
}

test("items keep their bytes in both back ends", async () => {
  const items = ["a\nb\n", "", "\udcfe", Buffer.from([0xfd])];
  expect(await collect(map("$1", items))).toEqual(["a\nb\n", "", "\udcfe", "\udcfd"]);
  expect(await collect(mapf("env printf %s.", items, { jobs: 2 }))).toEqual(["a\nb\n.", ".", "\udcfe.", "\udcfd."]);
});

test("a result comes before the next item does", async () => {
  let release = () => {};
  async function* slow() {
    yield "a";
    await new Promise((resolve) => (release = resolve));
    yield "b";
  }
  const results = mapf("env echo", slow());
  expect((await results.next()).value).toBe("a");
  release();
  expect(await collect(results)).toEqual(["b"]);
});

test("an answer closes an endless source", async () => {
  const source = forever();
  expect(await firstf("env test 3 -lt", source)).toBe("4");
  await poll(() => source.next().done);
});

test("failures are thrown after the last result", async () => {
  const seen = [];
  const error = await (async () => {
    for await (const result of mapa("$1 * 2", [1, "x", 3])) seen.push(result);
  })().catch((thrown) => thrown);
  expect(seen).toEqual(["2", "6"]);
  expect(error).toBeInstanceOf(ItemsFailed);
  expect(error).toMatchObject({
    status: 1,
    count: 1,
    failures: [{ item: "x", index: 2, reason: 'not a number: "x"' }],
  });
});

test("a signal ends the run and its processes", async () => {
  const file = join(temporaryFolder(), "pid");
  const controller = new AbortController();
  const running = collect(each("sleep 60 & echo $! >$1; wait", [file], { signal: controller.signal }));
  const pid = await poll(() => Number(readFileSync(file, "utf8")));
  controller.abort(new Error("enough"));
  await expect(running).rejects.toThrow("enough");
  expect((await run(["ps", "-o", "stat=", "-p", String(pid)])).stdout).toMatch(/^(Z|$)/);
});

test("a signal ends a run that gives nothing, or whose source is silent", async () => {
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  for (const source of [forever(), silent]) {
    await expect(collect(filtera("$1 < 0", source, { signal: AbortSignal.timeout(50) }))).rejects.toThrow(/timeout/);
  }
});

test("importing the library does nothing", async () => {
  const probe = `const state = () => JSON.stringify([process.eventNames(), Object.keys(globalThis), process.env]);
    const before = state(); await import(${JSON.stringify(join(ROOT, "dist/index.js"))}); console.log(before === state());`;
  expect(await run([process.execPath, "--input-type=module", "-e", probe])).toMatchObject({
    stdout: "true\n",
    stderr: "",
  });
});
