import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bat, cmd, windows } from "../../src/argv/targets/windows/target.js";
import { fromText, toText } from "../../src/base/bytes.js";
import { startWine } from "./wine.js";

const ASCII = [...'ab1 ""\\\\&|<>^(),;=!*?\'@:/~-%', "NAME", "%NAME%"];
const UNICODE = ["é", "日", "😀", "\u00a0"];
const PROGRAMS = ["argv.exe", "a b\\c & d.exe"];

let wine: ReturnType<typeof startWine>;
beforeAll(() => {
  wine = startWine();
});
afterAll(() => wine?.stop());

const quote = (target, words) => toText(target.line(words.map(fromText)));
const without = (pattern) => ASCII.filter((piece) => !pattern.test(piece));

function check(names, pieces, commandLine) {
  const word = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 7 });
  const lists = fc.sample(fc.array(word, { minLength: 1, maxLength: 6 }), 40);
  // The first argument says which case a run belongs to, should one be lost.
  const commands = lists.map((list, index) => [names[index % names.length], `${index}`, ...list]);
  const lines = commands.map(commandLine);
  const runs = wine.run(lines);
  const faults = commands
    .map(([, ...words], index) => ({ line: lines[index], words, got: runs.find((run) => run[0][0] === words[0]) }))
    .filter(({ words, got }) => JSON.stringify(got) !== JSON.stringify([words, words]));
  expect(faults.map((fault) => JSON.stringify(fault))).toEqual([]);
}

const throughCmd = (words) => `cmd /d /s /c "${quote(cmd, words)}"`;

function throughBatchFile(words, index) {
  wine.write(`${index}.bat`, `@${quote(bat, words)}\r\n`);
  return `cmd /d /c ${index}.bat`;
}

test("windows", () => check(PROGRAMS, [...ASCII, ...UNICODE, ..."\t\n\r\x1b"], (words) => quote(windows, words)));
test("windows, to a batch file", () => check(["forward.cmd"], without(/["%]/), (words) => quote(windows, words)));
// Wine expands %^NAME%, which cmd does not, so test/argv/targets/windows/targets.test.ts tests the prompt's % from the published rules.
test("cmd", () => check(PROGRAMS, [...without(/%/), ...UNICODE], throughCmd));
test("cmd, to a batch file", () => check(["forward.cmd"], without(/%/), throughCmd));
// A batch file is read in the console's code page, so these keep to ASCII.
test("bat", () => check(PROGRAMS, [...ASCII, "\t"], throughBatchFile));
// Wine expands % again when one batch file runs another. By the published rules only `call` does.
test("bat, to a batch file", () => check(["forward.cmd"], without(/%/), throughBatchFile));
