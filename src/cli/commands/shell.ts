import type { Application } from "../../app/application.js";
import { host, takeHostFolder } from "../../app/host.js";
import { runSession } from "../../app/session.js";
import { show } from "../../argv/visible.js";
import { type ByteString, toText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { duration } from "../../jobs/options/values.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { type ParsedOptions, parseOptions } from "../options.js";

/** Each option that only one kind of application has, and the option that chooses that kind. */
const BELONGS_TO = {
  "base-url": "openapi",
  credentials: "openapi",
  timeout: "openapi",
  "follow-refs": "openapi",
  commands: "pipes",
};

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const { options, file } = parse(args);
  if (options.has("help")) return "help";
  if ([file, options.get("openapi"), options.get("pipes")].filter((kind) => kind !== undefined).length !== 1) {
    throw new UsageError("shell needs one application: a module, --openapi or --pipes");
  }
  for (const [option, kind] of Object.entries(BELONGS_TO)) {
    if (options.has(option) && !options.has(kind)) throw new UsageError(`--${option} goes with --${kind}`);
  }
  if (options.has("pipes") && !options.get("commands"))
    throw new UsageError("--pipes needs the names of its commands: --commands a,b,c");
  const folder = takeHostFolder();
  if (folder !== undefined) return host(folder, () => load(options, file, folder));
  const shell = options.get("shell");
  return runSession({
    hostArguments: [...process.execArgv, ...process.argv.slice(1)],
    shell: shell && toText(shell),
    command: options.get("command"),
  });
}

/** Options may stand on both sides of the module's name. */
function parse(args: readonly ByteString[]): { options: ParsedOptions; file?: ByteString } {
  const options = parseOptions(args, COMMANDS.shell.options);
  const [file, ...rest] = options.operands;
  const later = parseOptions(rest, COMMANDS.shell.options);
  if (later.operands.length > 0)
    throw new UsageError(`shell takes one application, and got ${show(later.operands[0])} too; a command follows -c`);
  options.given.push(...later.given);
  return { options, file };
}

async function load(options: ParsedOptions, file: ByteString | undefined, folder: string): Promise<Application> {
  const [name, source, baseUrl, credentials, program, timeout] = [
    "name",
    "openapi",
    "base-url",
    "credentials",
    "pipes",
    "timeout",
  ]
    .map((option) => options.get(option))
    .map((value) => value && toText(value));
  if (source !== undefined) {
    const { openApiApplication } = await import("../../app/openapi/application.js");
    return openApiApplication({
      source,
      baseUrl,
      name,
      credentials,
      timeoutMs: timeout === undefined ? undefined : duration({ text: timeout, option: "--timeout" }).milliseconds,
      followRefs: options.has("follow-refs"),
    });
  }
  if (program !== undefined) {
    const { pipesApplication } = await import("../../app/pipes/application.js");
    const commands = options
      .all("commands")
      .flatMap((list) => toText(list).split(","))
      .map((command) => command.trim())
      .filter(Boolean);
    // The last answer may still be on its way.
    return pipesApplication({
      program,
      commands,
      name,
      folder,
      onExit: (status) => setTimeout(() => process.exit(status), 100),
    });
  }
  const [{ loadDefinition }, { moduleApplication }] = await Promise.all([
    import("../../app/module/load.js"),
    import("../../app/module/application.js"),
  ]);
  const definition = await loadDefinition(toText(file ?? ""), `${__dirname}/../../app.js`);
  return moduleApplication({ ...definition, name: name ?? definition.name });
}
