import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { needs } from "./support/index.js";
import { startWindows, WINDOWS_NEEDS, windowsPath } from "./support/windows.js";

const lines = (values: unknown[]) => values.map((value) => `${value}\n`).join("");
const NUMBERS = Array.from({ length: 10_000 }, (_, index) => index + 1);

needs(...WINDOWS_NEEDS).describe("through npm's shim for cmd, under Wine", () => {
  let windows: Awaited<ReturnType<typeof startWindows>>;
  beforeAll(async () => {
    windows = await startWindows();
  });
  afterAll(() => windows?.stop());

  test.each([
    ["fnsh --version", `${manifest.version}\n`],
    ['fnsh quote --for cmd -- dir "a b"', 'dir "a b"\n'],
    [`fnsh split "a 'b c'"`, "a\nb c\n"],
    ['fnsh args "a & b" é日😀 "" \ufffd', "4 args: <a & b> <é日😀> <> <\ufffd>\n"],
    ["fnsh calc 6*7", "42\n"],
    ['fnsh map $1:r.o é.c "C:\\a b\\日.c"', "é.o\nC:\\a b\\日.o\n"],
    ['fnsh map "${#1} ${1:0:1} $1:u" été', "3 é ÉTÉ\n"],
    ["fnsh mapa $1*2 1.5", "3\n"],
    ["fnsh map --shell zsh $1:e a.c", "c\n"],
    ["fnsh trace node -p 1+1 2>NUL", "2\n"],
  ])("%s", (line, stdout) => {
    expect(windows.run(line)).toMatchObject({ stdout, stderr: "", status: 0 });
  });

  test.each(["fnsh help", "fnsh init --help"])("%s", (line) => {
    expect(windows.run(line)).toMatchObject({ stdout: expect.stringContaining("Usage: fnsh"), status: 0 });
  });

  const list = "é.c\r\n日 本.c\r\n";

  test.each([
    ["a pipe", "fnsh map $1:r"],
    ["a pipe, with a log", "fnsh map --log log $1:r"],
    ["a file as stdin", "fnsh map $1:r <dé\\list"],
    ["--from", "fnsh map --from dé\\list $1:r"],
  ])("items come from %s", (_, line) => {
    const result = windows.run(line, { input: line.includes("list") ? "" : list, files: { "dé/list": list } });
    expect(result).toMatchObject({ stdout: "é\n日 本\n", stderr: "", status: 0 });
  });

  test("a lambda can test files", () => {
    const result = windows.run('fnsh filter "[[ -f $1 ]]" dé dé\\a gone', { files: { "dé/a": "" } });
    expect(result).toMatchObject({ stdout: "dé\\a\n", status: 0 });
  });

  test("threads share a file", () => {
    const options = { files: { list: lines(NUMBERS) }, env: { FNSH_RANGE_BYTES: "5000" } };
    expect(windows.run("fnsh map -j2 --from list $1.o", options)).toMatchObject({
      stdout: lines(NUMBERS.map((number) => `${number}.o`)),
      stderr: expect.stringMatching(/^fnsh: other threads read [1-9]/),
    });
  });

  test("a sort spills to a temporary file", () => {
    const sort = (env = {}) => windows.run("fnsh sortbya --memory 16k $1", { input: lines(NUMBERS.toReversed()), env });
    expect(sort()).toMatchObject({ stdout: lines(NUMBERS), stderr: "", status: 0 });
    expect(sort({ TEMP: "C:\\gone" })).toMatchObject({ stderr: expect.stringContaining("temporary"), status: 1 });
  });

  test.each([
    ['fnsh each --log log --results out "rm $1" a.c', "the lambda needs a shell"],
    ['fnsh mapa "$(wc -c $1)+1" a.c', "the lambda needs a shell"],
    ['fnsh countby --sum "$(wc -c $1)" $1 a.c', "the lambda needs a shell"],
    ['fnsh each --writes $1 "echo $1" a.c', "--writes needs POSIX paths"],
    ["fnsh rename $1:r.o a.c", "rename needs POSIX paths"],
    ['fnsh each --ask "echo $1" a.c', "--ask needs a shell"],
    ["fnsh trace --log log node -v", "trace --log needs a shell"],
    ["fnsh init bash", "init needs a shell"],
    ["fnsh shell a.c", "shell needs a shell"],
  ])("%s is refused, and changes nothing", (line, subject) => {
    const { cwd, ...result } = windows.run(line, { files: { "a.c": "" } });
    expect(result).toEqual({ stdout: "", stderr: expect.stringMatching(`^fnsh: ${subject}.* WSL.*\n$`), status: 2 });
    expect(readdirSync(cwd)).toEqual(["a.c"]);
  });

  test("an item that needs a shell ends the run, and is named", () => {
    expect(windows.run('fnsh map "$(($1 + 1))" 1 0x10 3')).toMatchObject({
      stdout: "2\n",
      stderr: expect.stringMatching(/^fnsh: item 2 \("0x10"\) needs a shell.* WSL.*\n$/),
      status: 2,
    });
  });

  test("the library loads, and runs a native lambda", () => {
    const program = `import { createRequire } from "node:module";
      import { pathToFileURL } from "node:url";
      const load = (name) => import(pathToFileURL(createRequire(process.env.PREFIX + "/x").resolve(name)));
      const [{ quote, split, map }] = [await load("fnsh"), await load("fnsh/app")];
      console.log(quote(split("a 'b c'"), { target: "windows" }));
      for await (const value of map("$1:r", ["é.c"])) console.log(value);`;
    const options = { files: { "use.mjs": program }, env: { PREFIX: windowsPath(windows.prefix) } };
    expect(windows.run("node use.mjs", options)).toMatchObject({ stdout: 'a "b c"\né\n', stderr: "", status: 0 });
  });
});
