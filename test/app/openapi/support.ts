import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { openApiApplication } from "../../../src/app/openapi/application.js";
import { temporaryFolder } from "../../support/index.js";

/** A loopback server that records its requests, and lives as long as the test. */
export async function serve(answer = (_request, response, _count) => response.end()) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url, headers, socket } = request;
    const bytes = await buffer(request).catch(() => Buffer.alloc(0));
    requests.push({ method, url, headers, bytes, body: bytes.toString(), port: socket.remotePort });
    answer(request, response, requests.length);
  });
  server.on("connect", ({ method, url, headers }, socket) => {
    requests.push({ method, url, headers });
    socket.end("HTTP/1.1 403 No Tunnel\r\nContent-Length: 0\r\n\r\n");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

export function describeApi(paths, rest = {}) {
  return { openapi: "3.0.3", info: { title: "Depot API" }, paths, ...rest };
}

export function save(files) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

export async function open(description, { answer, files, ...options } = {}) {
  const server = await serve(answer);
  const cwd = save({ "api.yaml": description, ...files });
  const source = join(cwd, "api.yaml");
  const application = await openApiApplication({ source, baseUrl: server.url, followRefs: false, ...options });
  const run = (words, call) => runCommand(application, words, { cwd, ...call });
  const sent = async (words, call) => {
    const { error } = await run(words, call);
    if (error) throw new Error(error);
    return server.requests.at(-1);
  };
  return { ...server, application, run, sent };
}

export async function runCommand(application, [name, ...args], { input = "", isTTY = false, ...overrides } = {}) {
  const chunks = [];
  const write = (chunk, _encoding, done) => done(null, chunks.push(chunk));
  const stdout = Object.assign(new Writable({ write }), { isTTY });
  const stdin = Readable.from([Buffer.from(input)]);
  const call = {
    cwd: ".",
    stdin,
    stdout,
    stderr: new PassThrough(),
    signal: new AbortController().signal,
    ...overrides,
  };
  const ending = await application.commands
    .get(name)
    .run(args, call)
    .then(
      (status) => ({ status }),
      (error) => ({ status: error.status, error: error.message }),
    );
  return { ...ending, stdout: Buffer.concat(chunks).toString() };
}
