import { expect, test } from "vitest";
import { describeApi, open } from "./support.js";

const LIST = { type: "array", items: { type: "string" } };
const RECORD = { type: "object" };
const query = (name, schema, rest) => ({ name, in: "query", schema, ...rest });
const API = describeApi({
  "/crates/{id}": {
    parameters: [query("pageSize", { type: "integer", maximum: 50 })],
    get: {
      operationId: "find",
      parameters: [
        query("state", { enum: ["open", "sealed"] }),
        query("deep", { type: "boolean" }),
        { name: "X-Note", in: "header" },
        { name: "seat", in: "cookie" },
      ],
    },
    delete: { operationId: "drop", parameters: [query("why", {}, { required: true })] },
  },
});

test.each([
  ["path", "simple", false, LIST, ["a,b"], "/x/a,b"],
  ["path", "simple", true, RECORD, ["a=1,b=2"], "/x/a=1,b=2"],
  ["path", "label", true, LIST, ["a,b"], "/x/.a.b"],
  ["path", "matrix", true, LIST, ["a,b"], "/x/;v=a;v=b"],
  ["path", "matrix", false, RECORD, ["a=1"], "/x/;v=a,1"],
  ["query", undefined, undefined, LIST, ["--v=a&b", "--v=é"], "/x?v=a%26b&v=%C3%A9"],
  ["query", "form", false, LIST, ["--v=a,b", "--v=c"], "/x?v=a%2Cb,c"],
  ["query", "form", true, LIST, ['--v=["a","b"]', "--v=[c]"], "/x?v=a&v=b&v=%5Bc%5D"],
  ["path", "simple", false, LIST, ['["a,b","c"]'], "/x/a%2Cb,c"],
  ["query", "form", true, { oneOf: [{ type: "string", enum: ["all"] }, { type: "integer" }] }, ["--v=2"], "/x?v=2"],
  ["query", "form", true, RECORD, ["--v=a=1", "--v=b=2"], "/x?a=1&b=2"],
  ["query", "spaceDelimited", false, LIST, ["--v=a", "--v=b"], "/x?v=a%20b"],
  ["query", "pipeDelimited", false, LIST, ["--v=a", "--v=b"], "/x?v=a%7Cb"],
  ["query", "deepObject", true, RECORD, ['--v={"a":{"b":1}}'], "/x?v%5Ba%5D%5Bb%5D=1"],
])("%s %s, explode %s", async (place, style, explode, schema, args, url) => {
  const get = { operationId: "x", parameters: [{ name: "v", in: place, style, explode, schema }] };
  const api = await open(describeApi({ [place === "path" ? "/x/{v}" : "/x"]: { get } }));
  expect((await api.sent(["x", ...args])).url).toBe(url);
});

test.each([
  [undefined, "a,b"],
  ["ssv", "a%20b"],
  ["tsv", "a%09b"],
  ["pipes", "a%7Cb"],
  ["multi", "a&v=b"],
])("collectionFormat %s", async (collectionFormat, text) => {
  const parameters = [{ name: "v", in: "query", collectionFormat, ...LIST }];
  const api = await open({ swagger: "2.0", paths: { "/x": { get: { parameters } } } });
  expect((await api.sent(["get-x", "--v", "a", "--v", "b"])).url).toBe(`/x?v=${text}`);
});

test("values stay text", async () => {
  const { sent } = await open(API);
  const { url, headers } = await sent([
    "find",
    "--deep",
    "../b?c#%2e",
    "--pageSize",
    "-1",
    "--x-note=a b",
    "--seat=1; b=2",
  ]);
  expect(url).toBe("/crates/..%2Fb%3Fc%23%252e?deep=true&pageSize=-1");
  expect(headers).toMatchObject({ "x-note": "a b", cookie: "seat=1%3B%20b%3D2" });
  expect((await sent(["find", "--", "--deep"])).url).toBe("/crates/--deep");
});

test.each([
  [["find"], "missing ID"],
  [["drop", "1"], "missing --why"],
  [["find", "1", "2"], "unexpected argument"],
  [["find", ".."], "would change the URL's path"],
  [["find", ""], "would change the URL's path"],
  [["find", "1", "--page-size", "1.5"], "--page-size expects an integer, got 1.5"],
  [["find", "1", "--page-size", "51"], "at most 50"],
  [["find", "1", "--page-size"], "needs a value"],
  [["find", "1", "--stat=open"], 'did you mean "--state"'],
  [["find", "1", "--state=shut"], "one of open, sealed"],
  [["find", "1", "--x-note", "a\r\nb: c"], "line break"],
])("refuses %j before any request", async (words, message) => {
  const api = await open(API);
  expect(await api.run(words)).toMatchObject({ status: 2, error: expect.stringContaining(message) });
  expect(api.requests).toEqual([]);
});

test("completes flags and their values", async () => {
  const find = (await open(API)).application.commands.get("find");
  expect(await find.complete([], "--")).toEqual(expect.arrayContaining(["--page-size", "--all"]));
  expect(await find.complete(["--deep", "--state"], "")).toEqual(["open", "sealed"]);
  expect(await find.complete([], "--state=")).toEqual(["--state=open", "--state=sealed"]);
});
