import { expect, test } from "vitest";
import { describeApi, open } from "./support.js";

const TEXT = { type: "string" };
const CRATE = {
  allOf: [
    { required: ["id", "name"], properties: { id: { type: "integer", readOnly: true }, name: TEXT } },
    {
      properties: { weight: { type: "integer" }, tags: { type: "array", items: { type: "string", enum: ["a", "b"] } } },
    },
  ],
};
const taking = (type, schema) =>
  describeApi({
    "/x": { post: { operationId: "add", requestBody: { required: true, content: { [type]: { schema } } } } },
  });
const BYTES = Buffer.from([0, 255, 13, 10, 128]);

test("words become typed JSON, with exact numbers", async () => {
  const { sent } = await open(taking("application/json", CRATE));
  const { body } = await sent(["add", "name=@007", "weight=9007199254740993", "tags=a", "__proto__:=[1.10, 1e400]"]);
  expect(body).toBe('{"name":"@007","weight":9007199254740993,"tags":["a"],"__proto__":[1.10,1e400]}');
});

test("a whole body comes from a word, a file or stdin", async () => {
  const text = '{ "name": "é" }';
  const { sent } = await open(taking("application/json", CRATE), { files: { "b.json": `\ufeff${text}` } });
  for (const word of [text, "@b.json", "-"])
    expect((await sent(["add", "--body", word], { input: text })).body).toBe(text);
});

test.each([
  [[], "missing required field name"],
  [["--body", "{}"], "missing required field name"],
  [["--body", "{"], "not valid JSON"],
  [["--body", "@gone"], "no such file"],
  [["--body", "@/dev/fd/63"], "pipe it in"],
  [["--body", '{"name":"\udce9"}'], "not UTF-8"],
  [["name=\udce9"], "name has bytes that are not UTF-8"],
  [["name=a", "weight=heavy"], "weight expects an integer"],
  [["name:=1"], "name expects a string"],
  [["name=a", "name=b"], "given twice"],
  [["name"], "expected KEY=VALUE"],
])("refuses %j before any request", async (args, message) => {
  const api = await open(taking("application/json", CRATE));
  expect(await api.run(["add", ...args])).toMatchObject({ status: 2, error: expect.stringContaining(message) });
  expect(api.requests).toEqual([]);
});

test("a oneOf's untyped branch is not held to the other's rules", async () => {
  const kinds = ["a", "b"].map((kind) => ({ required: [kind], properties: { kind: { const: kind } } }));
  const api = await open(taking("application/json", { properties: { kind: TEXT }, oneOf: kinds }));
  expect((await api.sent(["add", "kind=b", "b=1"])).body).toBe('{"kind":"b","b":"1"}');
});

const ALL = { type: "string", enum: ["all"] };
const NUMBERS = { type: "array", items: { type: "number" } };
const BRANCHES = [
  [ALL, "all", '"all"'],
  [{ enum: ["none"] }, "none", '"none"'],
  [{ const: 7 }, "7", "7"],
  [{ type: "number", minimum: 10 }, "12.50", "12.50"],
  [{ type: "boolean" }, "false", "false"],
  [{ type: "null" }, "null", "null"],
  [{ type: "object" }, '{"a":1}', '{"a":1}'],
  [NUMBERS, "[1,2]", "[1,2]"],
  [NUMBERS, "3", "[3]"],
];

test.each(["anyOf", "oneOf"])("a value that fits one branch of %s is sent, whatever the other is", async (keyword) => {
  const pairs = BRANCHES.flatMap((one) => BRANCHES.map((other) => [one, other]));
  const properties = Object.fromEntries(pairs.map(([one, other], n) => [`f${n}`, { [keyword]: [one[0], other[0]] }]));
  const { sent } = await open(taking("application/json", { properties }));
  for (const [n, pair] of pairs.entries())
    for (const [, word, json] of pair) {
      // Where both fit, a word is an item of the list.
      const isItem =
        /^\d/.test(json) && pair.some(([schema]) => schema === NUMBERS) && pair.every(([{ type }]) => type);
      const { body } = await sent(["add", `f${n}=${word}`]);
      expect(body, JSON.stringify(pair)).toBe(`{"f${n}":${isItem ? `[${json}]` : json}}`);
    }
});

test("a value that fits no branch is told of them all", async () => {
  const api = await open(taking("application/json", { properties: { top: { anyOf: [ALL, { type: "number" }] } } }));
  expect((await api.run(["add", "top=x"])).error).toBe('top expects one of all, or a number, got "x"');
});

test.each([
  [{ type: "array", items: TEXT }, ['["a","b"]', "[c]", "[d] e", '["f"'], '["a","b","[c]","[d] e","[\\"f\\""]'],
  [{ type: "array" }, ["[1,null]"], "[1,null]"],
  [{ type: "array", items: { type: "object" } }, ['[{"a":1}]', '{"a":2}'], '[{"a":1},{"a":2}]'],
  [{ type: "array", items: NUMBERS }, ["[1,2]", "[3]", "[[4],[5]]"], "[[1,2],[3],[4],[5]]"],
  [{ anyOf: [TEXT, { type: "array", items: TEXT }] }, ['["a"]'], '["a"]'],
  [TEXT, ['["a"]'], '"[\\"a\\"]"'],
])("a field of %j reads %j as %s", async (v, words, json) => {
  const { sent } = await open(taking("application/json", { properties: { v } }));
  expect((await sent(["add", ...words.map((word) => `v=${word}`)])).body).toBe(`{"v":${json}}`);
});

test("a file's type comes from its extension", async () => {
  const files = { "a.WEBP": BYTES, "a.xls": BYTES, png: BYTES };
  const { sent } = await open(taking("multipart/form-data", {}), { files });
  const { body } = await sent(["add", ...Object.keys(files).map((name) => `f@${name}`)]);
  expect(body.match(/(?<=Content-Type: ).*/g)).toEqual([
    "image/webp",
    "application/vnd.ms-excel",
    "application/octet-stream",
  ]);
});

test("sends a form", async () => {
  const { sent } = await open(taking("application/x-www-form-urlencoded", CRATE));
  expect((await sent(["add", "name=a&b +", "tags=a", "tags=b"])).body).toBe("name=a%26b%20%2B&tags=a&tags=b");
});

test("sends bytes untouched", async () => {
  const { sent } = await open(taking("application/octet-stream"), { files: { blob: BYTES } });
  for (const word of ["@blob", "-"])
    expect((await sent(["add", "--body", word], { input: BYTES })).bytes).toEqual(BYTES);
});

const parameters = Object.entries({ scan: "file", note: "string" }).map(([name, type]) => ({
  name,
  type,
  in: "formData",
}));
test.each([
  ["3", taking("multipart/form-data", { properties: { scan: { ...TEXT, format: "binary" }, note: TEXT } })],
  ["2", { swagger: "2.0", paths: { "/x": { post: { operationId: "add", parameters } } } }],
])("sends multipart files in version %s", async (_version, description) => {
  const { sent } = await open(description, { files: { 'a".png': BYTES } });
  const { bytes, headers } = await sent(["add", 'scan=@a".png', "scan@-", "note=@ann"], { input: "piped" });
  const form = await new Response(bytes, { headers }).formData();
  const [file, piped] = form.getAll("scan");
  expect([form.get("note"), file.type, await piped.text()]).toEqual(["@ann", "image/png", "piped"]);
  expect(Buffer.from(await file.arrayBuffer())).toEqual(BYTES);
});

test("completes and explains the fields", async () => {
  const add = (await open(taking("application/json", CRATE))).application.commands.get("add");
  expect(await add.complete([], "")).toEqual(["name=", "weight=", "tags="]);
  expect(await add.complete([], "tags=")).toEqual(["tags=a", "tags=b"]);
  expect(add.help()).toMatch(/name=TEXT +\(required\)/);
});
