import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT, run, temporaryFolder } from "./support/index.js";

const MAX_UNPACKED_BYTES = 6_000_000;
const NOT_SOURCE = [".git", "dist", "node_modules"].map((name) => join(ROOT, name));
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

let project: string;
let packed: { filename: string; unpackedSize: number; files: { path: string }[] };

async function succeed(command: string[], cwd = project) {
  const { status, stdout, stderr } = await run(command, { cwd, timeoutMs: 110_000 });
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

// Packing builds, so it happens in a copy: other tests are running the checkout's dist/.
beforeAll(async () => {
  const copy = temporaryFolder();
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !NOT_SOURCE.includes(path) });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  [packed] = JSON.parse(await succeed(["npm", "pack", "--json", "--offline", "--foreground-scripts=false"], copy));
  project = temporaryFolder();
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  await succeed(["npm", "install", "--offline", "--no-audit", "--no-fund", join(copy, packed.filename)]);
}, 240_000);

test("the installed command runs, with each back end", async () => {
  const fnsh = join(project, "node_modules/.bin/fnsh");
  expect(await succeed([fnsh, "--version"])).toContain(manifest.version);
  expect(await succeed([fnsh, "map", "$1:r.class", "a b.scala"])).toBe("a b.class\n");
  expect(await succeed([fnsh, "each", "-j2", "/usr/bin/basename $1", "x/a b", "y/c"])).toBe("a b\nc\n");
});

test("the installed command prints init with no Node on the PATH", async () => {
  const fnsh = join(project, "node_modules/.bin/fnsh");
  const printed = await succeed(["env", "PATH=/none", fnsh, "init", "zsh"]);
  expect(printed).toBe(await succeed([process.execPath, fnsh, "init", "zsh"]));
});

const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);

test.each(entries.map(([path]) => `fnsh${path.slice(1)}`))(
  "%s imports, and has types for its exports",
  async (name) => {
    const listing = `console.log(Object.keys(await import("${name}")).join())`;
    const exported = (await succeed([process.execPath, "--input-type=module", "-e", listing])).trim();
    expect(exported).not.toBe("");
    writeFileSync(join(project, "use.ts"), `export { ${exported} } from "${name}";\n`);
    const nodeTypes = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
    const tsc = join(ROOT, "node_modules/.bin/tsc");
    await succeed([tsc, "--noEmit", "--strict", "--module", "nodenext", ...nodeTypes, "use.ts"]);
  },
);

test("the package is small and needs no other", () => {
  expect(packed.unpackedSize).toBeLessThan(MAX_UNPACKED_BYTES);
  const outsideDist = packed.files.map(({ path }) => path).filter((path) => !path.startsWith("dist/"));
  expect(outsideDist.sort()).toEqual(["LICENSE", "README.md", "package.json"]);
  expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["fnsh"]);
});

test("bundled code comes with its licence", () => {
  const notices = readFileSync(join(project, "node_modules/fnsh/dist/THIRD-PARTY-NOTICES"), "utf8");
  expect(notices).toContain(readFileSync(join(ROOT, "node_modules/unbash/LICENSE"), "utf8"));
});
