import { expect, test } from "vitest";
import { readInAnyChunks } from "../records-support.js";

const read = (path: string, lambda: string, text: string) =>
  readInAnyChunks(`--json${path && ` --at=${path}`}`, lambda, text);

test.each([
  ["", "|a| x", '[[],[ {"a":1},{"a":2}],[ ],[[{"a":3}]]]\n[[{"a":4}]]', "1 2 3 4"],
  ["", "|a b| x", "[[1,2],[],[[3],4]]", "1|2  [3]|4"],
  ["", "$1", '[[{"a":1},{"a":2}]]', '{"a":1}|{"a":2}'],
  ["r", "|a| x", '{"r":[{"a":1}]}{"next":0}[{"r":[[{"a":2},{"a":3}]]},7]{"r":null}', "1 2 3"],
  ["p.*", "|a| x", '{"p":{"":{"a":1},"x.y":{"a":2},"z":[{"a":3},{"a":4}]}}', "1 2 3 4"],
  ["p.*.d.*", "$1", '{"p":{"x":{"d":{"k":"v"}},"y":{},"z":1,"w":{"d":{"l":2}}}}', "v 2"],
  ["*.r", "$1", '{"x":{"r":[1]},"y":{"r":[2]}}', "1 2"],
  ["r[*].s", "$1", '{"r":[{"s":[1]},{"s":[2]}]}', "1 2"],
  ["p.*", "$1", '{"p":{}}{}', ""],
])("--at %j %s of %s", async (path, lambda, text, rows) => {
  const result = await read(path, lambda, text);
  expect([result.rows.join(" "), result.error]).toEqual([rows, undefined]);
});

test.each([
  ["p.*.d", '{"q":1}{"p":{"x":{"e":1},"y":{}}}', 'has the keys "e"'],
  ["p", '{"p":{"x":1}}', 'write "p.*"'],
  ["p.*", '{"p":1}', "meets a plain value"],
])("--at %j of %s is refused", async (path, text, message) => {
  expect((await read(path, "$1", text)).error).toContain(message);
});
