import { readdirSync, writeFileSync } from "node:fs";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { RenameRefused, rename, renamea, undoRename } from "../../src/index.js";
import { temporaryFolder } from "../support/index.js";

const start = process.cwd();
const names = () => readdirSync(".").sort();

beforeEach(() => {
  vi.stubEnv("XDG_STATE_HOME", temporaryFolder());
  process.chdir(temporaryFolder());
  for (const name of ["1", "2"]) writeFileSync(name, name);
});
afterAll(() => process.chdir(start));

test("it gives the names that change, and undoRename takes them back", async () => {
  const changes = [{ from: "2", to: "4" }];
  expect(await renamea("$1 ** 2", [1, 2], { dryRun: true })).toEqual(changes);
  expect(names()).toEqual(["1", "2"]);
  expect(await renamea("$1 ** 2", [1, 2])).toEqual(changes);
  expect(await undoRename({ dryRun: true })).toEqual([{ from: "4", to: "2" }]);
  expect(names()).toEqual(["1", "4"]);
  await undoRename();
  expect(names()).toEqual(["1", "2"]);
  await expect(undoRename()).rejects.toThrow("there is no rename to undo");
});

test("a plan with problems throws them", async () => {
  const error = await rename("$2", [["1", "2"]]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RenameRefused);
  expect(error).toMatchObject({ status: 1, count: 1, problems: ['"1" -> "2": that name is taken'] });
});

test("of two calls at once for one file, one renames it and the other is refused", async () => {
  const results = await Promise.allSettled([rename("$1.x", [1, 2]), rename("$1.x", [2, 1])]);
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect(names()).toEqual(["1.x", "2.x"]);
});

test("a signal takes back what has been done", async () => {
  const many = Array.from({ length: 1000 }, (_, number) => `f${number}`);
  for (const name of many) writeFileSync(name, "");
  const controller = new AbortController();
  const watch = () => (names().includes("f0.x") ? controller.abort(new Error("enough")) : setImmediate(watch));
  watch();
  await expect(rename("$1.x", many, { signal: controller.signal })).rejects.toThrow("enough");
  expect(names()).toEqual(["1", "2", ...many].sort());
});
