import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Unquotable } from "../../../../src/argv/targets/target.js";
import * as targets from "../../../../src/argv/targets/windows/target.js";
import { fromText, toText } from "../../../../src/base/bytes.js";
import { expandAtPrompt, expandInBatchFile, parseCmd, splitPowerShell, splitRuntime } from "./models.js";

const TARGETS = { ...targets };
const NAMES = Object.keys(TARGETS);
const quote = (target, words) => toText(TARGETS[target].line(words.map(fromText)));

test.each([
  ["windows", ["x", "a b", 'a\\"b', "a\\b\\", "a b\\", "", "a&b"], 'x "a b" "a\\\\\\"b" a\\b\\ "a b\\\\" "" a&b'],
  ["windows", ["C:\\a b\\x.exe", "y"], '"C:\\a b\\x.exe" y'],
  ["windows", ["C:\\a b\\"], '"C:\\a b"\\'],
  ["windows", ['echo "a"'], '"echo \\"a\\""'],
  ["windows", ["x.bat", "a&b"], 'x.bat "a&b"'],
  ["cmd", ["x", "/s", "a&b", 'say "hi"', "50% off"], 'x /s "a&b" "say \\"hi\\"" "50% off"'],
  ["cmd", ["x", 'a"&b'], 'x ^"a\\^"^&b^"'],
  ["cmd", ["x", "%PATH%", "%PATH:a=b%"], 'x ^"%^PATH%^" ^"%^PATH:a=b%^"'],
  ["cmd", ["x.CMD", '"&'], 'x.CMD ^^^"\\^^^"^^^&^^^"'],
  ["cmd", ["%a%.exe", "b"], "%^a%^.exe b"],
  ["cmd", ["./x", "b"], '"./x" b'],
  ["cmd", ["@x"], '"@x"'],
  ["cmd", ["REM", "a"], '"REM" a'],
  ["bat", [":x", "%PATH%", "%1", "a\tb"], '":x" "%%PATH%%" "%%1" "a\tb"'],
  ["bat", ["call", "x.bat", "a b"], 'call x.bat "a b"'],
  ["powershell", ["git", "log", "-n", "3", "--format=a", "it's", ""], "git log -n 3 --format=a 'it''s' ''"],
  ["powershell", ["C:\\a b\\x.exe", "$a", "@a", "a,b", "~"], "& 'C:\\a b\\x.exe' '$a' '@a' 'a,b' '~'"],
  ["powershell", [".\\x", "007", "1kb", "-1", "-a.b", "-a:b", "--"], ".\\x '007' '1kb' '-1' '-a.b' '-a:b' '--'"],
  ["powershell", ["Exit", "it’s", "–a"], "& 'Exit' 'it’’s' '–a'"],
  ["powershell", ["x", "$a\n“\x1b"], 'x "`$a`n`“$([char]0x1b)"'],
  ["powershell", ["x.cmd", "a & b"], "x.cmd 'a & b'"],
])("%s writes %j", (target, words, line) => {
  expect(quote(target, words)).toBe(line);
});

test.each([
  ...NAMES.flatMap((target) => [
    [target, ["x", "ab\0"], 1, 2, "NUL"],
    [target, ["x", "\xc3\xa9a\xff"], 1, 3, "UTF-8"],
    [target, ["\xed\xa0\x80"], 0, 0, "UTF-8"],
  ]),
  ...["windows", "cmd", "bat"].map((target) => [target, ['a"b', "c"], 0, 1, "name"]),
  ["windows", ["x.bat. ", "a%b"], 1, 1, "batch file"],
  ["windows", ["a b.bat", "c", "d&e"], 2, 0, "batch file"],
  ["windows", ["x.bat", "a\nb"], 1, 1, "line break"],
  ["cmd", ["x", "a\nb"], 1, 1, "line break"],
  ["cmd", ["x", "a\x1b"], 1, 1, "control"],
  ["cmd", ["a %b%", "c"], 0, 2, "variable"],
  ["bat", ["x", "a\r"], 1, 1, "line break"],
  ["bat", ["x", "\x1a"], 1, 0, "Ctrl-Z"],
  ["bat", ["call", "x", "a^"], 2, 1, "call"],
  ["powershell", ["x", "--%"], 1, 0, "--%"],
  ["powershell", ["x.bat", "a&b"], 1, 1, "batch file"],
  ["powershell", ["cscript.exe", ""], 1, 0, "empty"],
])("%s refuses %j", (target, words, word, offset, reason) => {
  const expected = { constructor: Unquotable, word, offset, reason: expect.stringContaining(reason) };
  let thrown: unknown;
  try {
    TARGETS[target].line(words);
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toMatchObject(expected);
});

const PIECES = [...'ae01 ""\\\\%%&|<>^(),;=!*\'`$@#:/.-é😀‘’‚‛“”„–\u00a0\u{e0001}', "%PATH%", "%PATH:", "kb", "0x"];
const READERS = {
  windows: { controls: "\t\n\r\x1b", parse: (line) => line },
  cmd: { controls: "", parse: (line) => parseCmd(expandAtPrompt(line)) },
  bat: { controls: "\t\x1b", parse: (line) => parseCmd(expandInBatchFile(line)) },
};
const wordOf = (controls) => fc.string({ unit: fc.constantFrom(...PIECES, ...controls), maxLength: 8 });
const forAll = (...property) => fc.assert(fc.property(...property), { numRuns: 2000 });

describe.each(Object.entries(READERS))("by the published rules, %s", (target, { controls, parse }) => {
  const word = wordOf(controls);

  test("gives back a name and its arguments", () => {
    const name = word.map((text) => text.replace(/"|%(?=.*[%:])/g, ""));
    forAll(name, fc.array(word), (first, rest) => {
      expect(splitRuntime(parse(quote(target, [first, ...rest])))).toEqual([first, ...rest]);
    });
  });

  test("writes any lone word so that it can be an argument", () => {
    forAll(word, (lone) => {
      expect(splitRuntime(parse(quote(target, [lone])), false)).toEqual([lone]);
    });
  });

  test("survives a batch file that passes on its arguments", () => {
    const carried = wordOf("").map((text) => (target === "windows" ? text.replace(/["%]/g, "") : text));
    const firstParse = target === "windows" ? READERS.cmd.parse : parse;
    forAll(fc.array(carried), (rest) => {
      expect(splitRuntime(parseCmd(firstParse(quote(target, ["x.cmd", ...rest]))))).toEqual(["x.cmd", ...rest]);
    });
  });
});

test("by the published rules, powershell gives back every word and shows no control character", () => {
  const word = wordOf("\t\n\r\x01\x1b\x7f\x85\u2028").filter((text) => text !== "--%");
  forAll(fc.array(word, { minLength: 1 }), (words) => {
    const line = quote("powershell", words);
    expect(splitPowerShell(line)).toEqual(words);
    expect(line).not.toMatch(/\p{C}/u);
  });
});

test.each(NAMES)("%s writes no words as an empty line", (target) => {
  expect(quote(target, [])).toBe("");
});
