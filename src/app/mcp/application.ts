import type { Tool } from "@modelcontextprotocol/client";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import { LONGEST_TIMER_MS } from "../../run/within.js";
import { httpUrl, USUAL_TIMEOUT_MS } from "../api/connection.js";
import { claimName, commandName, firstLine } from "../api/names.js";
import type { Application, Command } from "../application.js";
import { isSystemCommand } from "../folder.js";
import { type AccessOptions, readAccess } from "./access.js";
import { resourceCommands, toolCommand } from "./commands.js";
import { Connection, type ConnectionOptions } from "./connection.js";

export interface McpOptions extends AccessOptions, Pick<ConnectionOptions, "onEnd"> {
  /** A URL, or a command line. */
  readonly server: string;
  readonly timeoutMs?: number;
}

/** Serves each tool of a Model Context Protocol server as a command. */
export async function mcpApplication(options: McpOptions): Promise<Application> {
  const server = /^https?:\/\//i.test(options.server) ? httpUrl(options.server, "--mcp") : options.server;
  if (!(server instanceof URL) && options.headers?.length)
    throw new UsageError("--header needs a server at a URL; one that fnsh starts gets your environment");
  const commands = new Map<string, Command>();
  /** A tool keeps its command for as long as we run, so that a name never comes to mean another tool. */
  const names = new Map<string, string>();
  const taken = new Set(["help", "resources", "resource"]);
  const onTools = (tools: readonly Tool[]): void => {
    for (const name of names.values()) commands.delete(name);
    for (const tool of tools) {
      const name = names.get(tool.name) ?? claimName(taken, commandName(tool.name) || "tool");
      names.set(tool.name, name);
      commands.set(name, toolCommand(name, tool, connection));
    }
  };
  const connection = new Connection({
    server,
    access: server instanceof URL ? readAccess(options) : undefined,
    timeoutMs: Math.min(options.timeoutMs ?? USUAL_TIMEOUT_MS, LONGEST_TIMER_MS),
    onTools,
    onEnd: options.onEnd,
  });
  const { has, about } = await connection.ask(async (client) => ({
    has: client.getServerCapabilities(),
    about: client.getServerVersion(),
  }));
  try {
    if (has?.tools) await connection.loadTools();
  } catch (error) {
    await connection.close();
    throw new FnshError(`cannot list the MCP server's tools: ${describeError(error)}`);
  }
  if (has?.resources) for (const [name, command] of resourceCommands(connection)) commands.set(name, command);
  return {
    name: options.name ?? nameFrom(about?.name ?? ""),
    summary: firstLine(about?.title) || undefined,
    commands,
    close: () => connection.close(),
  };
}

/** Without the words that every server has. The application comes first on PATH, so a server must not pick `ls`. */
function nameFrom(given: string): string {
  const words = commandName(given)
    .split("-")
    .filter((word) => !/^(?:mcp|servers?)?$/.test(word));
  const name = words.slice(0, 3).join("-") || "mcp";
  return isSystemCommand(name) ? `${name}-mcp` : name;
}
