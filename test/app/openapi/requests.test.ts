import { execFile } from "node:child_process";
import { PassThrough } from "node:stream";
import { promisify } from "node:util";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { afterEach, expect, test, vi } from "vitest";
import { needs } from "../../support/index.js";
import { describeApi, open, save, serve } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

const one = (operation, rest = {}, method = "post") =>
  describeApi({ "/x/{id}": { [method]: { operationId: "op", ...operation } } }, rest);
const taking = (schema, types = ["application/json"]) =>
  one({ requestBody: { content: Object.fromEntries(types.map((type) => [type, { schema }])) } });
const printing = () => {
  const lines: string[] = [];
  return { lines, print: async (line) => void lines.push(line) };
};

test("-h and other short options send nothing", async () => {
  const api = await open(one({}, {}, "delete"));
  const { lines, print } = printing();
  expect([(await api.run(["op", "-h"], { print })).status, (await api.run(["op", "-v"])).status]).toEqual([0, 2]);
  expect([lines.join(), api.requests]).toEqual([expect.stringContaining("Usage: op ID"), []]);
  for (const words of [["--", "-h"], ["-5"], ["-dQw4"]])
    expect((await api.sent(["op", ...words])).url).toBe(`/x/${words.at(-1)}`);
});

test.each([
  [
    { properties: { a: { enum: [1, 2] }, b: { const: true }, c: { enum: ["1"] } } },
    "a=2 b=true c=1",
    '{"a":2,"b":true,"c":"1"}',
  ],
  [{ additionalProperties: { type: "string", format: "int-or-string" } }, "a=81 b=http", '{"a":81,"b":"http"}'],
  [{ patternProperties: { "^n": { type: "integer" } }, additionalProperties: false }, "n1=1", '{"n1":1}'],
  [{ prefixItems: [{ type: "string" }], items: { type: "integer" } }, '--body ["a",1]', '["a",1]'],
  [
    { anyOf: [{ properties: { k: { enum: ["a"] } } }, { properties: { w: { type: "integer" } } }] },
    "w=1 k=z",
    '{"w":1,"k":"z"}',
  ],
  [
    { properties: { a: { type: "array", items: { properties: { n: { type: "integer" } } } } } },
    "a[0].n=1 a[1].n=2",
    '{"a":[{"n":1},{"n":2}]}',
  ],
  [{ properties: { a: { type: "integer" } }, required: ["b"] }, "--no-check a=x", '{"a":"x"}'],
  [{ properties: { a: { type: "object" } } }, "a:=null", '{"a":null}'],
  [{}, "a@f b=@f", '{"a":"1\\n","b":"@f"}'],
])("%j takes %s", async (schema, words, body) => {
  const api = await open(taking(schema), { files: { f: "1\n" } });
  expect((await api.sent(["op", "1", ...words.split(" ")])).body).toBe(body);
});

test.each([
  [
    { anyOf: [{ properties: { k: { enum: ["a"] } } }, { properties: { k: { enum: ["b"] } } }] },
    "k=z",
    "k expects one of a, b",
  ],
  [{ properties: { a: { type: "array" } } }, "a[1]=x", "leaves a gap"],
])("%j refuses %s", async (schema, word, message) => {
  expect((await (await open(taking(schema))).run(["op", "1", word])).error).toContain(message);
});

test("fields go as a merge patch, and a list as a JSON Patch", async () => {
  const api = await open(taking({ type: "object" }, ["application/json-patch+json", "application/merge-patch+json"]));
  expect((await api.sent(["op", "1", "a=b"])).headers["content-type"]).toBe("application/merge-patch+json");
  expect((await api.sent(["op", "1", "--body", "[{}]"])).headers["content-type"]).toBe("application/json-patch+json");
});

test("parameters and headers", async () => {
  const parameters = [
    { name: "r", in: "query", allowReserved: true },
    { name: "since", in: "query", style: "deepObject", schema: { anyOf: [{ type: "object" }, { type: "integer" }] } },
    { name: "include", in: "query" },
    { name: "X-Version", in: "header", required: true, schema: { enum: [2] } },
  ];
  const responses = { 200: { content: { "text/csv": {} } }, 400: { content: { "application/problem+json": {} } } };
  const api = await open(one({ parameters, responses }));
  const { stdout } = await api.run([
    "op",
    "1",
    "--r",
    "a/%26%",
    "--since",
    "5",
    "--include",
    "x",
    "--fnsh-include",
    "--header",
    "X-A: 1",
  ]);
  expect(api.requests[0]).toMatchObject({
    url: "/x/1?r=a/%26%25&since=5&include=x",
    headers: { "x-version": "2", "x-a": "1", accept: "*/*" },
  });
  expect(stdout).toMatch(/^HTTP\/1.1 200 OK\n(?:.+: .+\n)+\n$/);
  expect((await api.run(["op", "1", "--header", "X-A: 1\r\nX-B: 2"])).status).toBe(2);
});

test.each([
  ["gzip", gzipSync("plain"), { status: 0, stdout: "plain" }],
  ["br", brotliCompressSync("plain"), { status: 0, stdout: "plain" }],
  ["gzip", Buffer.alloc(0), { status: 0, stdout: "" }],
  ["gzip", gzipSync("plain").subarray(0, 12), { status: 1 }],
])("an answer in %s (%#)", async (coding, bytes, result) => {
  const api = await open(one({}), {
    answer: (_, response) => response.setHeader("content-encoding", coding).end(bytes),
  });
  expect(await api.run(["op", "1"])).toMatchObject(result);
});

test("a Location in UTF-8 is encoded once", async () => {
  const location = Buffer.from("/é").toString("latin1");
  const api = await open(one({}), {
    answer: (_, response, count) => response.writeHead(count === 1 ? 303 : 200, { location }).end(),
  });
  expect((await api.sent(["op", "1"])).url).toBe("/%C3%A9");
});

test("a proxy is used", async () => {
  const proxy = await serve();
  for (const name of ["no_proxy", "NO_PROXY"]) vi.stubEnv(name, "");
  vi.stubEnv("http_proxy", proxy.url);
  await (await open(one({}), { baseUrl: "http://depot.invalid" })).run(["op", "1"]);
  await (await open(one({}))).run(["op", "2"]);
  expect(proxy.requests.map(({ url }) => url)).toEqual(["http://depot.invalid/x/1"]);
});

const KEYED = { components: { securitySchemes: { key: { type: "apiKey", in: "query", name: "k" } } } };

test("a proxy for https is asked for a tunnel, and sees neither path nor key", async () => {
  const proxy = await serve();
  for (const name of ["no_proxy", "NO_PROXY"]) vi.stubEnv(name, "");
  vi.stubEnv("https_proxy", proxy.url);
  vi.stubEnv("DEPOT_KEY", "secret");
  const api = await open(one({ security: [{ key: [] }] }, KEYED), { baseUrl: "https://depot.invalid" });
  expect((await api.run(["op", "1"])).status).not.toBe(0);
  expect(proxy.requests).toMatchObject([{ method: "CONNECT", url: "depot.invalid:443" }]);
  expect(JSON.stringify(proxy.requests)).not.toMatch(/secret|\/x\//);
});

test("a comment is no part of a credential, and a public operation gets none", async () => {
  const credentials = `${save({ file: "DEPOT_KEY=a#b  # staging\n" })}/file`;
  const parameters = [{ name: "k", in: "query" }];
  expect((await (await open(one({ parameters }, KEYED), { credentials })).sent(["op", "1"])).url).toBe("/x/1?k=a%23b");
  expect((await (await open(one({ parameters, security: [] }, KEYED), { credentials })).sent(["op", "1"])).url).toBe(
    "/x/1",
  );
});

needs("curl").test("a dry run names the credential, and curl sends the same", async () => {
  vi.stubEnv("DEPOT_KEY", "secret");
  const api = await open({ ...taking({}), ...KEYED });
  const { lines, print } = printing();
  const words = ["op", "it's", "a=$(x) é\n", "--header", "X-A: '1"];
  await api.run([...words, "--dry-run"], { print });
  expect([lines[0].includes("secret"), api.requests.length]).toEqual([false, 0]);
  await promisify(execFile)("sh", ["-c", lines[0]], { env: { PATH: process.env.PATH, DEPOT_KEY: "secret" } });
  const summary = ({ method, url, body, headers }) => [method, url, body, headers["x-a"], headers["content-type"]];
  expect(summary(api.requests[0])).toEqual(summary(await api.sent(words)));
});

test("a reference that leads nowhere is named once", async () => {
  const api = await open(taking({ $ref: "#/components/schemas/Gone" }));
  const stderr = new PassThrough();
  for (const id of "12") await api.sent(["op", id, "a=b"], { stderr });
  expect(`${stderr.read()}`).toBe(
    "fnsh: the description refers to #/components/schemas/Gone, which it does not have\n",
  );
});

test("a closing brace may line up with its key", async () => {
  const api = await open('openapi: 3.1.0\npaths:\n  /x:\n    get:\n      x-a: {\n        "a": 1\n      }\n');
  expect((await api.sent(["get-x"])).url).toBe("/x");
});
