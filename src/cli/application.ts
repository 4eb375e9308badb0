import { realpathSync, writeSync } from "node:fs";
import type { Application } from "../app/application.js";
import type { End } from "../app/host.js";
import { typeScriptArguments } from "../app/module/typescript.js";
import type { Option } from "../argv/usage.js";
import { show } from "../argv/visible.js";
import { type ByteString, toText } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { toExactText } from "../base/exact-text.js";
import { duration } from "../jobs/options/values.js";
import { type ParsedOptions, parseOptions } from "./options.js";

const KINDS = ["openapi", "mcp", "pipes"];
/** Each option that only some kinds of application have, and the options that choose those kinds. */
const BELONGS_TO = {
  "base-url": ["openapi"],
  credentials: ["openapi", "mcp"],
  timeout: ["openapi", "mcp"],
  header: ["mcp"],
  "follow-refs": ["openapi"],
  commands: ["pipes"],
};

/** The application that the words of `shell` or `serve` name. */
export class NamedApplication {
  readonly options: ParsedOptions;
  private readonly file: ByteString | undefined;

  /** Options may stand on both sides of the module's name. */
  constructor(
    args: readonly ByteString[],
    private readonly command: string,
    table: readonly Option[],
  ) {
    this.options = parseOptions(args, table);
    const [file, ...rest] = this.options.operands;
    const later = parseOptions(rest, table);
    const advice = command === "shell" ? "; a command follows -c" : "";
    if (later.operands.length > 0)
      throw new UsageError(`${command} takes one application, and got ${show(later.operands[0])} too${advice}`);
    this.options.given.push(...later.given);
    this.file = file;
  }

  /** `others` are the options that take the place of an application. */
  check(others: readonly string[]): void {
    const { options } = this;
    if (Number(this.file !== undefined) + [...KINDS, ...others].filter((kind) => options.has(kind)).length !== 1)
      throw new UsageError(`${this.command} needs one application: a module, --openapi, --mcp or --pipes`);
    for (const [option, kinds] of Object.entries(BELONGS_TO))
      if (options.has(option) && !kinds.some((kind) => options.has(kind)))
        throw new UsageError(`--${option} goes with --${kinds.join(" or --")}`);
    if (options.has("pipes") && !options.get("commands"))
      throw new UsageError("--pipes needs the names of its commands: --commands a,b,c");
  }

  text(option: string): string | undefined {
    const value = this.options.get(option);
    return value && toText(value);
  }

  milliseconds(option: string): number | undefined {
    const text = this.options.get(option);
    return text === undefined ? undefined : duration({ text, option: `--${option}` }).milliseconds;
  }

  /** Node's arguments for running this command again, as the application's host. */
  hostArguments(): string[] {
    const forTypes = this.file === undefined ? [] : typeScriptArguments(toText(this.file));
    return [
      ...process.execArgv,
      ...forTypes.filter((word) => !process.execArgv.includes(word)),
      ...process.argv.slice(1),
    ];
  }

  /** A file counts by its real path, and a command line by the folder in which it runs. */
  async source(): Promise<{ source: string; identity: string }> {
    const kind = KINDS.find((option) => this.options.has(option));
    const given = (kind ? this.text(kind) : toText(this.file ?? "")) ?? "";
    const isUrl = /^https?:\/\//i.test(given);
    const isCommand = !isUrl && (kind === "mcp" || kind === "pipes");
    const source = isUrl || isCommand ? given : realPath(given);
    const credentials = this.text("credentials");
    const settings = [
      ...["name", "base-url", "commands"].map((option) => this.text(option)),
      credentials && realPath(credentials),
      ...(await Promise.all(this.headers().map(identityOfHeader))),
    ];
    return {
      source: isCommand ? `${source} (in ${process.cwd()})` : source,
      identity: JSON.stringify([kind, source, isCommand && process.cwd(), settings]),
    };
  }

  async load(folder: string, end: End): Promise<Application> {
    const [name, source, server, program] = ["name", "openapi", "mcp", "pipes"].map((option) => this.text(option));
    const common = { name, credentials: this.text("credentials"), timeoutMs: this.milliseconds("timeout") };
    if (source !== undefined) {
      const { openApiApplication } = await import("../app/openapi/application.js");
      return openApiApplication({
        ...common,
        source,
        baseUrl: this.text("base-url"),
        followRefs: this.options.has("follow-refs"),
      });
    }
    if (server !== undefined) {
      const { mcpApplication } = await import("../app/mcp/application.js");
      const onEnd = (message: string | undefined): void => {
        if (message !== undefined) writeSync(2, `fnsh: ${message}\n`);
        end(1);
      };
      return mcpApplication({ ...common, server, headers: this.headers(), onEnd });
    }
    if (program !== undefined) {
      const { pipesApplication } = await import("../app/pipes/application.js");
      const commands = this.options
        .all("commands")
        .flatMap((list) => toText(list).split(","))
        .map((command) => command.trim())
        .filter(Boolean);
      return pipesApplication({ program, commands, name, folder, onExit: end });
    }
    const [{ loadDefinition }, { moduleApplication }] = await Promise.all([
      import("../app/module/load.js"),
      import("../app/module/application.js"),
    ]);
    const definition = await loadDefinition(toText(this.file ?? ""), `${__dirname}/../../app.js`);
    return moduleApplication({ ...definition, name: name ?? definition.name });
  }

  private headers(): string[] {
    return this.options.all("header").map(toExactText);
  }
}

/** An identity is written to a file, and a header may be a secret. */
async function identityOfHeader(word: string): Promise<string> {
  if (word.startsWith("@")) return realPath(word.slice(1));
  const { createHash } = await import("node:crypto");
  return createHash("sha256").update(word).digest("hex");
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    // Loading it will say what is wrong.
    return path;
  }
}
