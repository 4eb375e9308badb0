import type { Tool } from "@modelcontextprotocol/client";
import { FnshError, UsageError } from "../../base/errors.js";
import { headerValue, httpUrl, USUAL_TIMEOUT_MS } from "../api/connection.js";
import { readCredentials, variableName } from "../api/credentials.js";
import { claimName, commandName, firstLine } from "../api/names.js";
import type { Application, Command } from "../application.js";
import { isSystemCommand } from "../folder.js";
import { resourceCommands, toolCommand } from "./commands.js";
import { connect, describeFailure } from "./connect.js";

export interface McpOptions {
  /** A URL, or a command line. */
  readonly server: string;
  readonly name?: string;
  readonly credentials?: string;
  readonly timeoutMs?: number;
  onEnd(message: string): void;
}

/** Serves each tool of a Model Context Protocol server as a command. */
export async function mcpApplication(options: McpOptions): Promise<Application> {
  const { timeoutMs = USUAL_TIMEOUT_MS, onEnd } = options;
  const server = /^https?:\/\//i.test(options.server) ? httpUrl(options.server, "--mcp") : options.server;
  const variable = variableName(options.name ?? "fnsh-mcp", "token");
  const commands = new Map<string, Command>();
  /** A tool keeps its command for as long as we run, so that a name never comes to mean another tool. */
  const names = new Map<string, string>();
  const taken = new Set(["help", "resources", "resource"]);
  const onTools = (tools: readonly Tool[]): void => {
    for (const name of names.values()) commands.delete(name);
    for (const tool of tools) {
      const name = names.get(tool.name) ?? claimName(taken, commandName(tool.name) || "tool");
      names.set(tool.name, name);
      commands.set(name, toolCommand(name, tool, client, timeoutMs));
    }
  };
  const token = tokenIn(options.credentials, variable);
  let changed = (_: readonly Tool[]): void => {};
  const client = await connect({ server, token, timeoutMs, onEnd, onTools: (tools) => changed(tools) }).catch(
    (error) => {
      if (!(server instanceof URL) || !/401|unauthori[sz]ed/i.test(error.message)) throw error;
      throw new FnshError(`${error.message}; ${token ? "check" : "set"} ${variable}, or use --credentials FILE`);
    },
  );
  changed = onTools;
  const { tools: hasTools, resources: hasResources } = client.getServerCapabilities() ?? {};
  try {
    if (hasTools) onTools((await client.listTools(undefined, { timeout: timeoutMs })).tools);
  } catch (error) {
    throw new FnshError(`cannot list the MCP server's tools: ${describeFailure(error)}`);
  }
  if (hasResources) for (const [name, command] of resourceCommands(client, timeoutMs)) commands.set(name, command);
  const about = client.getServerVersion();
  return { name: options.name ?? nameFrom(about?.name ?? ""), summary: firstLine(about?.title) || undefined, commands };
}

function tokenIn(file: string | undefined, variable: string): string | undefined {
  const saved = file === undefined ? undefined : readCredentials(file);
  const token = saved ? (saved.get(variable) ?? saved.get("token")) : process.env[variable]?.replace(/[\r\n]+$/, "");
  if (saved && !token) throw new UsageError(`${file} does not set ${variable}`);
  return token && headerValue(token, variable);
}

/** Without the words that every server has. The application comes first on PATH, so a server must not pick `ls`. */
function nameFrom(given: string): string {
  const words = commandName(given)
    .split("-")
    .filter((word) => !/^(?:mcp|servers?)?$/.test(word));
  const name = words.slice(0, 3).join("-") || "mcp";
  return isSystemCommand(name) ? `${name}-mcp` : name;
}
