import type { Tool } from "@modelcontextprotocol/client";
import { UsageError } from "../../base/errors.js";
import { fieldWords } from "../api/complete.js";
import { annotate, placeholder, table } from "../api/help.js";
import { refuseStrayBytes } from "../api/json.js";
import { firstLine, printable } from "../api/names.js";
import { type Follow, following, type Part, stepsOf } from "../api/parts.js";
import { isSwitch, readSchema, type Schema } from "../api/schema.js";
import type { Call, Command } from "../application.js";
import { argumentsOf, flagsOf, parseToolCall } from "./arguments.js";
import type { Connection } from "./connection.js";
import { progressLine, writeContent } from "./output.js";

export function toolCommand(name: string, tool: Tool, connection: Connection): Command {
  const schema = readSchema(followIn(tool.inputSchema), tool.inputSchema);
  const summary = firstLine(tool.description);
  const help = (): string => toolHelp(name, printable(tool.description).slice(summary.length).trim(), schema);
  return {
    summary,
    help,
    async run(args, call) {
      const given = await parseToolCall(schema, args, call).catch((error) => {
        // A message may quote the schema.
        throw Object.assign(error, { message: printable(error.message) });
      });
      if (given === "help") return call.print(`${summary}\n\n${help()}`).then(() => 0);
      const onprogress = (progress: Part): unknown => call.stdout.isTTY && call.stderr.write(progressLine(progress));
      const options = { signal: call.signal, timeout: connection.timeoutMs, resetTimeoutOnProgress: true, onprogress };
      const result = await connection.ask((client) =>
        client.callTool({ name: tool.name, arguments: given.values }, options),
      );
      const { content = [], structuredContent, isError } = result;
      const blocks = content.length === 0 && structuredContent !== undefined ? [asText(structuredContent)] : content;
      await writeContent(given.printsJson ? [asText(result)] : blocks, call, isError && !given.printsJson);
      return isError ? 1 : 0;
    },
    complete: async (args, word) =>
      flagsOf(schema)
        .complete(args, word, () => fieldWords(schema, word))
        .filter(isPrintable),
  };
}

export function resourceCommands(connection: Connection): [string, Command][] {
  const timeout = connection.timeoutMs;
  const list = async ({ signal }: Call): Promise<{ uri: string; name: string }[]> =>
    (await connection.ask((client) => client.listResources(undefined, { signal, timeout }))).resources;
  const field = (text: string): string => printable(text).replace(/[\t\n]/g, " ");
  const resources: Command = {
    summary: "list the server's resources",
    help: () => "Usage: resources\n\nEach line has a URI, a tab and a name.",
    async run(args, call) {
      if (args.length > 0) throw new UsageError("it takes no arguments");
      for (const { uri, name } of await list(call)) await call.print(`${field(uri)}\t${field(name)}`);
      return 0;
    },
    complete: async () => [],
  };
  const resource: Command = {
    summary: "print a resource",
    help: () => "Usage: resource URI",
    async run(args, call) {
      if (args.length !== 1 || args[0] === "-h") throw new UsageError("it takes one URI; resources lists them");
      refuseStrayBytes(args[0], "the URI");
      const options = { signal: call.signal, timeout };
      const { contents } = await connection.ask((client) => client.readResource({ uri: args[0] }, options));
      await writeContent(contents, call);
      return 0;
    },
    complete: async (_args, _word, call) => (await list(call)).map(({ uri }) => field(uri)),
  };
  return Object.entries({ resources, resource });
}

function isPrintable(text: string): boolean {
  return text === printable(text);
}

function asText(value: unknown): Part {
  return { text: JSON.stringify(value) };
}

function toolHelp(name: string, details: string, schema: Schema): string {
  const rows = argumentsOf(schema).map(({ flag, name: key, schema: field }): [string, string] => {
    const value = isSwitch(field) ? "[=false]" : ` ${placeholder(field).replace("KEY=VALUE", "JSON")}`;
    return [`--${flag}${value}`, annotate(firstLine(field.keywords.description), field, schema.required.includes(key))];
  });
  const own = flagsOf(schema).ownRows();
  const usage = `Usage: ${name} [OPTION…] [KEY=VALUE | KEY:=JSON | KEY@FILE]…`;
  return printable([usage, details, table("Options", [...rows, ...own])].filter(Boolean).join("\n\n"));
}

/** A tool's schema may refer only to its own parts. */
function followIn(root: Part): Follow {
  return following(
    (reference) => reference.startsWith("#") && stepsOf(reference).reduce((at, step) => at?.[step], root),
  );
}
