import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, run, temporaryFolder } from "./support/index.js";

const MAX_UNPACKED_BYTES = 7_000_000;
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
  const options = ["--offline", "--no-audit", "--no-fund", "--omit=optional"];
  await succeed(["npm", "install", ...options, join(copy, packed.filename)]);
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
  expect(manifest.dependencies).toBeUndefined();
  expect(Object.keys(manifest.optionalDependencies)).toEqual(["koffi"]);
});

test("bundled code comes with its licence", () => {
  const notices = readFileSync(join(project, "node_modules/fnsh/dist/THIRD-PARTY-NOTICES"), "utf8");
  expect(notices).toContain(readFileSync(join(ROOT, "node_modules/unbash/LICENSE"), "utf8"));
});

describe.runIf(process.platform === "linux")("koffi", () => {
  const PROGRAMS = ["each", "-j2", "/usr/bin/basename $1", "x/a b", "y/c"];
  const [CALLS, MODULES] = ["started by: system calls", "started by: Node's modules"];

  /** A project with fnsh and the files of koffi's packages, as an installer that runs no scripts leaves them. */
  function installed(packages = ["koffi", "@koromix"]) {
    const folder = temporaryFolder();
    const modules = join(folder, "node_modules");
    cpSync(join(project, "node_modules/fnsh"), join(modules, "fnsh"), { recursive: true });
    for (const name of packages)
      cpSync(join(ROOT, "node_modules", name), join(modules, name), { recursive: true, dereference: true });
    return { folder, modules, fnsh: join(modules, "fnsh/dist/bin/fnsh.cjs") };
  }

  function spoilBinaries(modules: string) {
    for (const path of readdirSync(modules, { recursive: true, encoding: "utf8" }))
      if (path.endsWith(".node")) writeFileSync(join(modules, path), "not a library");
  }

  const replaceCode = (code: string) => (modules: string) => writeFileSync(join(modules, "koffi/index.cjs"), code);

  test.each([
    ["is used with no install script", undefined, () => {}, CALLS],
    ["may be left out", [], () => {}, MODULES],
    ["may lack its binary", ["koffi"], () => {}, MODULES],
    ["may have a binary that does not load", undefined, spoilBinaries, MODULES],
    [
      "is left alone in another major version",
      undefined,
      replaceCode('module.exports = { ...require("./src/koffi/index.cjs"), version: "2.9.0" };'),
      MODULES,
    ],
  ])("%s", async (_, packages, change, way) => {
    const { modules, fnsh } = installed(packages);
    change(modules);
    expect(await run([fnsh, ...PROGRAMS])).toMatchObject({ stdout: "a b\nc\n", stderr: "", status: 0 });
    expect(await succeed([fnsh, "each", "--explain", "ls $1"])).toContain(way);
  });

  test("is loaded only by a run that starts processes", async () => {
    const { modules, fnsh } = installed(["koffi"]);
    replaceCode('console.error("loaded");')(modules);
    const stderrOf = async (...words: string[]) => (await run([fnsh, ...words])).stderr;
    expect(await stderrOf(...PROGRAMS)).toBe("loaded\n");
    expect(await stderrOf("map", "-j", "auto", "$1:r", "a.c")).toBe("");
    expect(await stderrOf("each", "--dry-run", "ls $1", "a")).toBe("");
    expect(await stderrOf("quote", "a b")).toBe("");
  });

  test.each([
    ["cjs", "bundle.cjs"],
    ["esm", "bundle.mjs"],
  ] as const)("is found from a bundle in %s, which also runs far from it", async (format, name) => {
    const { folder } = installed();
    const contents = `import { each } from "fnsh";
      (async () => {
        for (const explain of [false, true])
          for await (const bytes of each("/usr/bin/basename $1", ["x/a"], { explain })) process.stdout.write(bytes);
      })();`;
    const built = buildSync({
      stdin: { contents, resolveDir: folder },
      bundle: true,
      platform: "node",
      format,
      write: false,
    });
    expect(built.warnings).toEqual([]);
    for (const [place, way] of [
      [folder, CALLS],
      [temporaryFolder(), MODULES],
    ]) {
      writeFileSync(join(place, name), built.outputFiles[0].contents);
      expect(await succeed([process.execPath, name], place)).toMatch(new RegExp(`^a\\n.*${way}`, "s"));
    }
  });
});
