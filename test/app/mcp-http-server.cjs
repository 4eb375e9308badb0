// An MCP server on loopback with sessions, whose tools misbehave. Its port is in the file `port`, and what it was asked in `seen`.
// /mcp is Streamable HTTP, /sse the older transport, and /away a redirect to another origin. With a key and a certificate it speaks TLS.
const { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } = require("node:fs");
const note = (line) => appendFileSync("seen", `${line}\n`);
const text = (value) => ({ result: { content: [{ type: "text", text: `${value}` }] } });
const event = (message) => `data: ${JSON.stringify({ jsonrpc: "2.0", ...message })}\n\n`;
const STREAM = { "content-type": "text/event-stream" };
const SLOW_MS = Number(process.env.SLOW_MS);
/** By id: the stream of a session of the older transport, or null. */
const sessions = new Map();
let count = 0;
let resumable;
let release;

/** A tool that gives nothing has answered by itself, or never will. */
const tools = {
  session: ({ session }) => text(session),
  key: ({ request }) => text(Buffer.from(request.headers["x-api-key"], "latin1")),
  forget: () => sessions.clear() ?? text("forgotten"),
  gone: ({ response }) => void response.writeHead(404).end("no such session"),
  bad: ({ response }) => void response.writeHead(400).end("a bad session id"),
  quota: ({ response }) => void response.writeHead(429).end('{"error":{"message":"used up","data":{"wait":5}}}'),
  page: ({ response }) => void response.writeHead(502).end("<head><title>t</title></head>\n<h1>Bad\x1b Gateway</h1>"),
  quote: ({ request, response }) => void response.writeHead(401).end(`${request.headers["x-api-key"]} is revoked`),
  odd: () => ({ error: { code: -32602, message: "Invalid params", data: { reason: "timed out" } } }),
  junk: ({ response }) => void response.writeHead(200, { "content-type": "application/json" }).end("{"),
  cut: ({ response }) => void response.writeHead(200, STREAM).write(": working\n\n", () => response.destroy()),
  end: ({ response }) => void response.writeHead(200, STREAM).end(": working\n\n"),
  drop: ({ session }) => void sessions.get(session).destroy(),
  hang: ({ response }) =>
    void response
      .on("close", () => note("closed"))
      .writeHead(200, STREAM)
      .flushHeaders(),
  resume({ response, id }) {
    resumable = id;
    response.writeHead(200, STREAM).end("id: 1\nretry: 10\ndata:\n\n");
  },
  hold({ response, id }) {
    release = () => response.writeHead(200, STREAM).end(event({ id, ...text("held") }));
  },
  refuseLate({ response, session }) {
    if (session !== "s1") return text(session);
    release = () => response.writeHead(400).end();
  },
  release: () => release() && text("released"),
  slowHead: ({ response, id }) =>
    void setTimeout(() => response.writeHead(200, STREAM).end(event({ id, ...text("late") })), SLOW_MS),
  slowBody({ response, id }) {
    response.writeHead(200, STREAM).flushHeaders();
    setTimeout(() => response.end(event({ id, ...text("late") })), SLOW_MS);
  },
};
const methods = {
  initialize: () => ({
    result: { protocolVersion: "2025-11-25", capabilities: { tools: {} }, serverInfo: { name: "kit", version: "1" } },
  }),
  ping: () => ({ result: {} }),
  "tools/list": () => ({ result: { tools: Object.keys(tools).map((name) => ({ name, inputSchema: {} })) } }),
  "tools/call": (call) => tools[call.params.name](call),
};

async function answer(request, response) {
  const { pathname, searchParams } = new URL(request.url, "http://host");
  let session = request.headers["mcp-session-id"] ?? searchParams.get("session");
  if (pathname === "/away") return response.writeHead(307, { location: `${searchParams.get("to")}/mcp` }).end();
  if (pathname === "/slow") return setTimeout(() => response.end("late\n"), SLOW_MS);
  if (process.env.KEY && request.headers["x-api-key"] !== process.env.KEY) return response.writeHead(401).end();
  if (request.method === "DELETE") return note(`DELETE ${session}`) ?? response.end();
  if (request.method === "GET" && pathname === "/sse") {
    sessions.set(`s${++count}`, response);
    return response.writeHead(200, STREAM).write(`retry: 10\nevent: endpoint\ndata: /messages?session=s${count}\n\n`);
  }
  if (request.headers["last-event-id"])
    return response.writeHead(200, STREAM).end(event({ id: resumable, ...text("resumed") }));
  if (request.method !== "POST" || !["/mcp", "/messages"].includes(pathname))
    return response.writeHead(405).end(`no ${request.method} here`);
  const { id, method, params } = JSON.parse(Buffer.concat(await request.toArray()));
  if (method === "initialize" && pathname === "/mcp") {
    session = `s${++count}`;
    sessions.set(session, null);
  }
  if (!sessions.has(session)) return response.writeHead(Number(process.env.EXPIRED ?? 404)).end();
  if (id === undefined) return response.writeHead(202).end();
  if (method === "tools/call") note(params.name);
  const reply = methods[method]({ request, response, session, id, params });
  if (!reply) return;
  if (pathname === "/messages")
    return sessions.get(session).write(event({ id, ...reply })) && response.writeHead(202).end();
  response.writeHead(200, { "content-type": "application/json", "mcp-session-id": session });
  response.end(JSON.stringify({ jsonrpc: "2.0", id, ...reply }));
}

const server = existsSync("key.pem")
  ? require("node:https").createServer({ key: readFileSync("key.pem"), cert: readFileSync("cert.pem") }, answer)
  : require("node:http").createServer(answer);
server.listen(0, "127.0.0.1", () => {
  writeFileSync("port.new", `${server.address().port}`);
  renameSync("port.new", "port");
});
