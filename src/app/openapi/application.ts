import { FnshError, UsageError } from "../../base/errors.js";
import { httpUrl, USUAL_TIMEOUT_MS } from "../api/connection.js";
import { HttpClient } from "../api/http.js";
import { firstLine, kebabCase } from "../api/names.js";
import type { Application, Call, Command } from "../application.js";
import { parseArguments } from "./arguments.js";
import { buildBody } from "./body.js";
import { completeOperation } from "./complete.js";
import { Credentials } from "./credentials.js";
import { curlLine } from "./curl.js";
import { loadDescription } from "./description.js";
import { exchange, nextPage } from "./exchange.js";
import { operationHelp } from "./help.js";
import { listOperations, type Operation } from "./operations.js";
import { writeResponse } from "./output.js";
import { buildRequest, serverUrl } from "./request.js";

export interface OpenApiOptions {
  /** A file or a URL. */
  readonly source: string;
  readonly baseUrl?: string;
  readonly name?: string;
  /** A file of NAME=VALUE lines. */
  readonly credentials?: string;
  readonly timeoutMs?: number;
  readonly followRefs: boolean;
}

interface Api {
  readonly client: HttpClient;
  readonly credentials: Credentials;
  readonly takeDangling: () => string[];
  serverFor(operation: Operation): URL;
}

/** Serves each operation of a REST API as a command. */
export async function openApiApplication(options: OpenApiOptions): Promise<Application> {
  const base = options.baseUrl === undefined ? undefined : httpUrl(options.baseUrl, "--base-url");
  const client = new HttpClient(options.timeoutMs ?? USUAL_TIMEOUT_MS);
  const description = await loadDescription(options.source, options.followRefs, client);
  const operations = listOperations(description);
  if (operations.length === 0) throw new UsageError(`${options.source} describes no operations`);
  const name = options.name ?? applicationName(description.root.info?.title);
  // A stranger's description must not choose both a variable, such as GITHUB_TOKEN, and where it is sent.
  const isUnvetted = description.url.protocol !== "file:" && options.name === undefined && !base;
  const home = base ?? serverUrl(description) ?? serverUrl(description, operations[0].servers);
  const api: Api = {
    client,
    takeDangling: description.takeDangling,
    credentials: new Credentials(description, isUnvetted ? `fnsh-${name}` : name, home?.origin, options.credentials),
    serverFor(operation) {
      const server = base ?? serverUrl(description, operation.servers);
      if (!server) throw new UsageError("the description names no HTTP server; start the shell with --base-url URL");
      return server;
    },
  };
  const commands = new Map(operations.map((operation) => [operation.name, commandFor(operation, api)]));
  return { name, summary: firstLine(description.root.info?.title) || undefined, commands };
}

function commandFor(operation: Operation, api: Api): Command {
  return {
    summary: operation.summary,
    help: () => operationHelp(operation, api.credentials.advice(operation)),
    run: (args, call) => runOperation(operation, args, call, api).finally(() => warnOfDangling(call, api)),
    complete: async (args, word) => completeOperation(operation, args, word),
  };
}

function warnOfDangling(call: Call, api: Api): void {
  for (const reference of api.takeDangling())
    call.stderr.write(`fnsh: the description refers to ${firstLine(reference)}, which it does not have\n`);
}

async function runOperation(operation: Operation, args: readonly string[], call: Call, api: Api): Promise<number> {
  const given = parseArguments(operation, args);
  if (given === "help") {
    await call.print(`${operation.summary}\n\n${operationHelp(operation, api.credentials.advice(operation))}`);
    return 0;
  }
  let request = buildRequest(operation, given, api.serverFor(operation));
  request = { ...request, body: await buildBody(operation, given, call) };
  const secrets = api.credentials.secretsFor(operation);
  if (given.isDryRun) {
    await call.print(curlLine(request, secrets));
    return 0;
  }
  const seen = new Set<string>();
  for (;;) {
    seen.add(request.url.href);
    const response = await exchange(api.client, request, secrets, call.signal);
    seen.add(response.request.url.href);
    const isFailure = response.status >= 300 && response.status !== 304;
    if (given.includesHeaders) call.stdout.write(response.head.replace(/[^\t\n -~\x80-\xff]/g, ""), "latin1");
    await writeResponse(response, call, given.all);
    if (isFailure) {
      const advice = response.status === 401 ? api.credentials.explainRefusal(operation, response.request.url) : "";
      const status = response.status < 400 ? 1 : response.status < 500 ? 4 : 5;
      throw new FnshError(`${response.statusLine}${advice}`, status);
    }
    const next = given.all ? nextPage(response) : undefined;
    if (!next || seen.has(next.url.href)) return 0;
    request = next;
  }
}

/** The title, without the words that every title has. */
function applicationName(title: unknown): string {
  const words = kebabCase(`${title ?? ""}`.replace(/\b(swagger|openapi|rest|api|the|v?\d+(\.\d+)*)\b/gi, ""));
  return words.split("-").slice(0, 3).join("-") || "api";
}
