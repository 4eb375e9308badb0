// An MCP server on stdio that misbehaves on request. With "modern" it knows only the revision that has no handshake.
// "saves" is slow to end once its stdin closes, and "stubborn" outlives that and SIGTERM. Both note their steps in `steps`.
const { appendFileSync } = require("node:fs");
const trait = process.argv[2];
const isModern = trait === "modern";
const send = (message) => console.log(JSON.stringify({ jsonrpc: "2.0", ...message }));
const text = (value) => ({ content: [{ type: "text", text: `${value}` }] });
const ECHOED = {
  zipCode: { type: "string" },
  count: { type: "integer" },
  deep: { type: "boolean" },
  mode: { enum: ["\x1b[2J"] },
  json: { type: "string" },
  names: { type: "array", items: { type: "string" } },
  rows: { type: "array", items: { $ref: "#/$defs/row" } },
};
let ticks = 0;
const tools = {
  echoAll: (given) => text(JSON.stringify(given)),
  tick: () => text(++ticks),
  fail: () => ({ ...text("it \x1b[2Jbroke"), isError: true }),
  picture: () => ({ content: [{ type: "image", mimeType: "image/png", data: "AP8K" }] }),
  captioned: () => ({ content: [...text("a \x1b[2Jcat").content, ...tools.picture().content] }),
  orphan() {
    require("node:child_process").spawn("sleep", ["60"], { stdio: "inherit" });
    tools.die();
  },
  pid: () => text(process.pid),
  "../$(touch ran)\x1b[2J": () => text("odd"),
  hang: () => appendFileSync("hanging", "."),
  die() {
    console.error("last words");
    process.exit(3);
  },
  grow() {
    tools.grown = () => text("new");
    send({ method: "notifications/tools/list_changed" });
    return text("ok");
  },
};
const inputSchema = {
  type: "object",
  properties: ECHOED,
  $defs: { row: { properties: { n: { type: "number" } }, type: "object" } },
};
const LOOSE = [
  null,
  { description: "no name" },
  { name: "bare", description: null, annotations: 1 },
  { name: "loose", inputSchema: { $schema: 1, type: "array", properties: [], required: true }, outputSchema: 1 },
  { name: "shaped", inputSchema: { properties: { a: null } }, outputSchema: { type: "object", $ref: "#/nowhere" } },
];
const about = {
  capabilities: { tools: { listChanged: !isModern } },
  serverInfo: { name: "Kit MCP server", version: "1" },
};
const methods = {
  ...(isModern
    ? {
        "server/discover": () => ({
          ...about,
          supportedVersions: ["2026-07-28"],
          _meta: { "io.modelcontextprotocol/serverInfo": about.serverInfo },
        }),
      }
    : { initialize: () => ({ ...about, protocolVersion: "2025-11-25" }) }),
  "tools/list"({ cursor = 0 } = {}) {
    const [name, next] = Object.keys(tools).slice(Number(cursor));
    return {
      tools: [{ name, description: `About ${name}`, inputSchema }, ...(next ? [] : LOOSE)],
      nextCursor: next && `${Number(cursor) + 1}`,
    };
  },
  "tools/call": ({ name, arguments: given }) => (tools[name] ?? tools.echoAll)(given),
};
console.error("a line for the log");
const note = (step) => appendFileSync("steps", `${step}\n`);
if (trait === "saves") process.stdin.on("end", () => setTimeout(note, 50, "saved"));
if (trait === "stubborn") {
  process.stdin.on("end", () => note("closed"));
  process.on("SIGTERM", () => note("SIGTERM"));
  setInterval(() => {}, 1000);
}
require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const { id, method, params } = JSON.parse(line);
    if (method === "notifications/cancelled") appendFileSync("cancelled", ".");
    if (id === undefined) return;
    const result = methods[method]?.(params);
    if (!methods[method]) send({ id, error: { code: -32601, message: "Method not found" } });
    else if (result)
      send({ id, result: { ...result, ...(isModern && { resultType: "complete", ttlMs: 0, cacheScope: "private" }) } });
  });
