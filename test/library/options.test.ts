import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { parseRequest } from "../../src/cli/verb/request.js";
import * as library from "../../src/index.js";
import { describeRun } from "../../src/jobs/options/describe.js";
import { camelCase, givenIn } from "../../src/library/options.js";
import { VERBS } from "../../src/verbs/table.js";
import { poll, ROOT, run, runFnsh, temporaryFolder, typeErrorsIn } from "../support/index.js";
import { collect } from "./support.js";

const { any, countby, each, filter, fold, fromFile, fromStream, map, pipe, sortby } = library;
const textOf = async (pieces) => Buffer.concat(await collect(pieces)).toString();

function fileWith(content) {
  const path = join(temporaryFolder(), "list");
  writeFileSync(path, content);
  return path;
}

describe("the command and the library have the same options", () => {
  const OF_THE_TERMINAL = ["help", "into", "progress", "no-progress", "tty", "ask", "undo"];
  const SAMPLES = { N: 2, TIME: "3s", SIZE: "4k", "N/s": "5/m", CHAR: "," };
  const COMPANIONS = {
    header: "csv",
    "keep-header": ["csv", "header"],
    at: "json",
    "skip-bad": "csv",
    decimal: "csv",
    block: "pipe",
    reads: "writes",
    force: "writes",
    "keep-existing": "writes",
    copy: "ssh",
    "retry-delay": "retries",
    resume: "log",
    "resume-anyway": "log",
  };

  /** From the help, so that this does not rest on the table that it checks. */
  async function optionsInHelp(verb) {
    const { stdout } = await runFnsh(["help", verb]);
    const rows = [...stdout.matchAll(/^ {2}(?:-\w, )?--([\w-]+)(?: ([^\s]+))?/gm)];
    const values = new Map(rows.map(([, name, value]) => [name, value ? (SAMPLES[value] ?? "x") : true]));
    for (const name of OF_THE_TERMINAL) values.delete(name);
    expect(values.size).toBeGreaterThan(5);
    return values;
  }

  test.each(Object.keys(VERBS))("each option of %s gives both the same description", async (verb) => {
    const values = await optionsInHelp(verb);
    const operands = VERBS[verb].folds ? ["code", ""] : ["code"];
    const plain = await parseRequest(verb, [...operands, "--"]);
    for (const name of values.keys()) {
      const command = name === "decimal" ? `${verb}a` : verb;
      const names = [COMPANIONS[name], name === "memory" && values.has("by") && "by", name].flat().filter(Boolean);
      const words = names.map((one) => (values.get(one) === true ? `--${one}` : `--${one}=${values.get(one)}`));
      const ofCommand = await parseRequest(command, [...words, ...operands, ...(name === "from" ? [] : ["--"])]);
      const options = givenIn(Object.fromEntries(names.map((one) => [camelCase(one), values.get(one)])), verb);
      const call = {
        command,
        lambda: "code",
        initial: "",
        source: plain.input.source,
        options,
        spell: camelCase,
      };
      expect(describeRun(call), name).toEqual(ofCommand);
      expect(ofCommand, name).not.toEqual(await parseRequest(command, [...words.slice(0, -1), ...operands, "--"]));
    }
  });

  test("each is typed, for the verbs that have it and no others", async () => {
    const byVerb = new Map();
    for (const verb of Object.keys(VERBS)) byVerb.set(verb, await optionsInHelp(verb));
    const all = new Map([...byVerb.values()].flatMap((values) => [...values]));
    const calls = [...byVerb].flatMap(([verb, own]) =>
      [...all].map(([name, value]) => {
        const call = `fnsh.${verb}("", ${VERBS[verb].folds ? "0, " : ""}[], { ${camelCase(name)}: ${JSON.stringify(value)} });`;
        return own.has(name) ? call : `// @ts-expect-error\n${call}`;
      }),
    );
    expect(await typeErrorsIn(`import * as fnsh from "${ROOT}/src/index.js";\n${calls.join("\n")}`)).toBe("");
  });
});

describe("a slip in the options is refused", () => {
  test.each([
    [{ dryrun: true }, 'unknown option "dryrun"; did you mean "dryRun"?'],
    [{ "fail-fast": true }, 'did you mean "failFast"?'],
    [{ timeout: "soon" }, 'timeout expects a time such as 30s, 500ms, 5m or 1h, got "soon"'],
    [{ jobs: 1.5 }, 'jobs expects a number above 0 or "auto"'],
    [{ log: ["a"] }, "log expects text or a number, got a list"],
    [{ maxArgs: 2, batch: true }, "maxArgs cannot be used with batch"],
    [{ quote: true }, "each has no option quote"],
    [{ from: "list" }, "from cannot be used with items"],
  ])("%j", async (options, message) => {
    const marker = join(temporaryFolder(), "ran");
    const error = await collect(each("touch $1", [marker], options)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(message);
    expect(existsSync(marker)).toBe(false);
  });
});

test("a logged run is resumed, by the library and by the command", async () => {
  const log = join(temporaryFolder(), "log");
  const lambda = "echo $1; [ $1 != bad ]";
  await expect(textOf(each(lambda, ["a", "bad"], { log, jobs: 2 }))).rejects.toThrow("item 2 failed");
  expect(await textOf(each(lambda, ["a", "b"], { log, resume: true }))).toBe("b\n");
  expect((await runFnsh(["each", "--log", log, "--resume", lambda, "a", "b", "c"])).stdout).toBe("c\n");
});

test("an item is logged only once its result has been taken", async () => {
  const log = join(temporaryFolder(), "log");
  for await (const _ of map("$1", ["a"], { log })) break;
  expect(readFileSync(log, "utf8")).toBe("");
});

test("a timeout is tried again, and then named", async () => {
  const tries = fileWith("");
  const running = textOf(each("echo >>$1; sleep 60", [tries], { timeout: 0.5, retries: 1 }));
  await expect(running).rejects.toMatchObject({ status: 124, failures: [{ reason: "timed out after 0.5s" }] });
  expect(readFileSync(tries, "utf8")).toBe("\n\n");
});

test.each([
  ["a file", () => fromFile(fileWith("\ufeffName;Size\r\na;1\r\n"))],
  ["a stream", () => fromStream(Readable.from(["Name;Si", Buffer.from("ze\na;1")]))],
  ["a list of lines", () => ["Name;Size", "a;1"]],
])("records come from %s", async (_, source) => {
  expect(await collect(map("|size name| $name=$size", source(), { csv: true, header: true }))).toEqual(["a=1"]);
});

test.each([
  ["from", () => map("<$1>", [], { from: fileWith("a\0b\nc"), null: true }), ["<a>", "<b\nc>"]],
  ["skipEmpty", () => map("$FNSH_INDEX$1", ["", "a"], { skipEmpty: true }), ["1a"]],
  ["maxArgs", () => map("$*", [1, 2, 3], { maxArgs: 2 }), ["1 2", "3"]],
  ["cross", () => map("$1$2", ["a"], { cross: [fileWith("1\n2\n")] }), ["a1", "a2"]],
  ["pipe", () => library.mapf("wc -l", ["a", "b"], { pipe: true }), ["2"]],
  ["tag", () => map("$1:u", ["a"], { tag: true }), ["a\tA"]],
  ["quote", () => sortby("$1", ["b", "a b"], { quote: true }), ["'a b' b"]],
  ["dryRun", () => filter("rm $1", ["a b"], { dryRun: true }), ["rm 'a b'"]],
  ["dryRun for counts", () => countby("$1", ["a"], { dryRun: true }), ["printf '%s\\n' a"]],
  ["via", () => map("|_| ${HOME-none}", ["a"], { via: "env -i", shell: "sh" }), ["none"]],
  ["a source on its own", () => fromFile(fileWith("a\r\nb")), ["a", "b"]],
])("%s", async (_, results, expected) => {
  expect(await collect(results())).toEqual(expected);
});

test("a verb that answers gives its preview as text", async () => {
  expect(await any("test -f $1", ["a", "b"], { dryRun: true })).toBe("test -f a\ntest -f b");
  expect(await fold("$1$2", "", ["a"], { explain: true })).toContain("back end: ");
});

test("onProgress ends with the whole count", async () => {
  const seen = [];
  const onProgress = (progress) => seen.push(progress);
  await collect(each("env test $1 != b", ["a", "b", "c"], { jobs: 2, onProgress })).catch(() => {});
  expect(seen[0].done).toBe(0);
  expect(seen.at(-1)).toEqual({ done: 3, failed: 1, skipped: 0, total: 3, isTotalExact: true });
});

test("what onProgress throws ends the run", async () => {
  const onProgress = ({ done }) => expect(done, "too far").toBe(0);
  await expect(collect(each("sleep $1", [0, 60], { onProgress }))).rejects.toThrow("too far");
});

test("a signal ends a run over a silent stream", async () => {
  const running = collect(sortby("$1", fromStream(new PassThrough()), { signal: AbortSignal.timeout(50) }));
  await expect(running).rejects.toThrow(/timeout/);
});

test("an answer closes the stream", async () => {
  const stream = new PassThrough();
  stream.write("a\n");
  expect(await any("[[ $1 == a ]]", fromStream(stream))).toBe(true);
  await poll(() => stream.destroyed);
});

test("a pipeline reads the stdin that it is given", async () => {
  expect(await textOf(pipe("tr -d $1", ["a", "c"], { stdin: "abc" }))).toBe("b");
  expect(await textOf(pipe("head -c $1", [2], { stdin: Buffer.alloc(5e6, "x") }))).toBe("xx");
});

test("a pipeline reads the process's stdin otherwise", async () => {
  const program = `import { pipe } from "${ROOT}/dist/index.js";
    for await (const bytes of pipe("tr -d $1", ["a"])) process.stdout.write(bytes);`;
  expect((await run([process.execPath, "--input-type=module", "-e", program], { stdin: "abc" })).stdout).toBe("bc");
});
