import { expect, test } from "vitest";
import { readJsonLines } from "../../../src/items/json/lines.js";
import { splitItems } from "../../../src/items/lines/split.js";
import { chunksOf, collect } from "../records-support.js";

const read = (text: string, names: string[]) =>
  collect(readJsonLines(splitItems(chunksOf(text), { terminator: 10 }), { names, found: [] }));

test.each([
  ['{"a": 12345678901234567890123, "b":1.50e3 }', ["b", "a"], ["1.50e3", "12345678901234567890123"]],
  ['{"a":null,"b":{"a": [1, "},"]},"c":true}', ["a", "b", "c", "toString"], ["", '{"a": [1, "},"]}', "true", ""]],
  ['{"\\u0061":"\xff\\n\\u00e9\\ud83d\\ude00\\\\u0000\\""}', ["a"], ['\xff\n\xc3\xa9\xf0\x9f\x98\x80\\u0000"']],
  ['{"file-size":1,"a":1,"a":2,"unused":"\\u0000"}', ["file_size", "a"], ["1", "2"]],
  [' ["", [], null, 1]', [], ["", "[]", "", "1"]],
  ["[]", [], []],
  ['{"a": 1}', [], ['{"a": 1}']],
])("%s with %j", async (text, names, fields) => {
  expect(await read(text, names)).toMatchObject({ parameters: [fields], texts: [text], error: undefined });
});

test.each([
  ['{"a":', "line 3 is not valid JSON"],
  ["7", "line 3 is not a JSON object"],
  ['{"a":"\\u0000"}', "line 3 has a NUL"],
  ['{"a":"\\ud800"}', "line 3 has half of a surrogate pair"],
])("%s is refused after the lines before it", async (text, message) => {
  expect(await read(`{"a":1}\n\n${text}\n`, ["a"])).toMatchObject({
    parameters: [["1"]],
    error: expect.stringContaining(message),
  });
});
