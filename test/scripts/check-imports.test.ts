import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run, temporaryFolder } from "../support/index.js";

function check(files: Record<string, string>) {
  const source = temporaryFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(source, name)), { recursive: true });
    writeFileSync(join(source, name), contents);
  }
  return run([process.execPath, join(ROOT, "scripts/check-imports.mjs"), source]);
}

test.each([
  ["run/a.ts", 'import { b } from "../base/b.js";', 0],
  ["cli/commands/a.ts", 'import { b } from "../../verbs/b.js";', 0],
  ["project/a.ts", 'import { b } from "../caller/b.js";', 0],
  ["jobs/a.ts", 'import type { B } from "../app/b.js";', 1],
  ["base/a.ts", 'export { b } from "../run/b.js";', 1],
  ["lambda/native/a.ts", 'await import("../../items/b.js");', 1],
  ["index.ts", 'import "./cli/main.js";', 1],
  ["other/a.ts", "", 1],
])("the layers: %s with %j exits %i", async (name, source, status) => {
  expect((await check({ [name]: source })).status).toBe(status);
});

test.each([
  ['import { a } from "./a.js";', 1],
  ['import {\n  type A,\n  a,\n} from "./a.js";', 1],
  ['import { type A } from "./a.js";', 1],
  ['import "./a.js";', 1],
  ['await import("./a.js");', 1],
  ['export { a } from "./a.js";', 1],
  ['export * from "./a.js";', 1],
  ['export type B = string;\nexport { a } from "./a.js";', 1],
  ['import type { A } from "./a.js";', 0],
  ['import type * as a from "./a.js";', 0],
  ['export type { A } from "./a.js";', 0],
  ['type A = typeof import("./a.js");', 0],
])("a circle closed by %j exits %i", async (source, status) => {
  expect((await check({ "base/a.ts": 'import "./b.js";', "base/b.ts": source })).status).toBe(status);
});

test("a circle is named once, file by file", async () => {
  const files = { "run/a.ts": 'import "./b.js";', "run/b.ts": 'import "./c.js";', "run/c.ts": 'import "./a.js";' };
  expect((await check(files)).stderr).toBe(
    "a circle of imports: src/run/a.ts → src/run/b.ts → src/run/c.ts → src/run/a.ts\n",
  );
});

test.each([
  ["commands", 0],
  ["context", 1],
])("a circle between a tree walk's words and %s exits %i", async (other, status) => {
  const files = {
    "lambda/native/lower/words.ts": `import "./${other}.js";`,
    [`lambda/native/lower/${other}.ts`]: 'import "./words.js";',
  };
  expect((await check(files)).status).toBe(status);
});
