import { expect, test } from "vitest";
import { StartDecision } from "../../src/jobs/threads/start-decision.js";
import { runScript } from "../support/index.js";

const env = { FNSH_RANGE_BYTES: "100" };
const SHARED = /^fnsh: other threads read [1-9]\d* of \d+ ranges\n$/;
const doubled = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, at) => `${2 * (from + at)}\n`).join("");

test("stdin is read from where it stands, and is left at its end", async () => {
  const script = "seq 900 >list; { read -r _; fnsh mapa -j2 '$1 * 2'; cat; } <list";
  const { stdout, stderr } = await runScript(script, { env });
  expect(stdout).toBe(doubled(2, 900));
  if (process.platform === "linux") expect(stderr).toMatch(SHARED);
});

test("CSV whose every record has line breaks in quotes is still shared", async () => {
  const rows = `for n in $(seq 200); do printf '%s,"a\\nb\\nc"\\n' $n; done >list`;
  const { stdout, stderr } = await runScript(`${rows}; fnsh mapa -j2 --csv --from list '$1 * 2'`, { env });
  expect(stdout).toBe(doubled(1, 200));
  const [used, all] = stderr.match(/\d+/g)?.map(Number) ?? [];
  expect(used).toBe(all - 2);
});

test.each([
  ["$FNSH_INDEX", "fnsh mapa -j2 --from list '$FNSH_INDEX * 2'", doubled(1, 300)],
  [
    "$FNSH_INDEX in a function",
    "f() { echo $((FNSH_INDEX * 2)); }; export -f f; fnsh each -j2 --from list f",
    doubled(1, 300),
  ],
  ["UTF-16", "iconv -t UTF-16 list >wide; fnsh mapa -j2 --from wide '$1 * 2'", doubled(1, 300)],
  ["--quote", "fnsh mapa -j2 --quote --from list '$1 * 2'", `${doubled(1, 300).trim().replaceAll("\n", " ")}\n`],
  ["gzip", "gzip list; fnsh mapa -j2 --from list.gz '$1 * 2'", doubled(1, 300)],
  ["ulimit -v", "ulimit -v 4000000; fnsh mapa -j2 --from list '$1 * 2'", doubled(1, 300)],
  ["-j1", "fnsh mapa -j1 --from list '$1 * 2'", doubled(1, 300)],
])("%s keeps to one thread", async (_, command, expected) => {
  const { stdout, stderr } = await runScript(`seq 300 >list; ${command}`, { env });
  expect([stdout, stderr]).toEqual([expected, ""]);
});

test("a reader that leaves ends the threads", async () => {
  const script = "seq 200000 >list; fnsh mapa -j3 --from list '$1 * 2' | head -n 2; echo ${PIPESTATUS[0]}";
  expect((await runScript(script, { env: { FNSH_RANGE_BYTES: "9000" } })).stdout).toBe("2\n4\n141\n");
});

test("--explain says how many threads there will be, and why", async () => {
  const { stdout } = await runScript(
    "fnsh map --explain '$1:r' </dev/null; fnsh folda --explain '$1 + $2' 0 </dev/null",
  );
  expect(stdout.match(/^threads: .*/gm)).toEqual([
    "threads: one for each core, if the list is a regular file of over 48 MiB and takes long enough",
    "threads: one, since fold needs the whole list in one place",
  ]);
});

test.each([
  [2, 2, 200, "stayAlone"],
  [2, 6, 200, "share"],
  [8, 2, 200, "share"],
  [8, 2, 50, "stayAlone"],
])("on %i cores, at %i ms for each of %i ranges: %s", (cores, rangeMs, count, expected) => {
  const decision = new StartDecision(cores, 0);
  // The first range is slow, since V8 has yet to compile the code.
  const answers = Array.from({ length: count }, (_, at) => decision.decide(count - at - 1, 20 + at * rangeMs));
  expect(answers.find(Boolean)).toBe(expected);
});

test("a file too quick to share is read whole by the main thread", async () => {
  const script = "yes a/b.c | head -n 9000000 >list; echo d.e >>list; fnsh countby --from list '$1:e'";
  expect(await runScript(script)).toMatchObject({ stdout: "9000000\tc\n1\te\n", stderr: "" });
});

test("a run that ends early still counts the records that it has skipped", async () => {
  const rows = `{ echo '{"a":1}'; yes '{' | head -n 7; echo '{"a":"x"}'; yes '{"a":2}' | head -n 99; } >list`;
  const script = `${rows}; fnsh mapa -j2 --jsonl --skip-bad --fail-fast --from list '|a| $a'`;
  expect((await runScript(script, { env })).stderr).toContain("7 bad records in all");
});
