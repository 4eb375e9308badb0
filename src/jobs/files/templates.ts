import { posix } from "node:path";
import { show } from "../../argv/visible.js";
import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { blockOf, type ItemBlock, indexAt, itemAt } from "../../base/item-block.js";
import type { Lambda } from "../../lambda/lambda.js";
import { splitNames } from "../../lambda/parse.js";
import type { Scope } from "../../lambda/scope.js";
import { SPECIAL_CAPITALS, SPECIAL_VARIABLES } from "../../lambda/special-variables.js";
import { expandedName, rootsOf, walk } from "../../lambda/syntax.js";
import { type Evaluator, isPrinted, type Printed, STDERR } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import { planJob, startEvaluator } from "../../run/plan.js";
import { findShell } from "../../run/shell.js";

export interface Fault {
  readonly fault: string;
}

/** The template of one `--writes` or `--reads`. It has the lambda's names and scope, and always runs on this machine. */
export class PathTemplate {
  private folder: PathTemplate | undefined;

  private constructor(
    private readonly option: string,
    private readonly evaluator: Evaluator,
    private readonly onOutput: (printed: Printed) => void,
    /** Opens the part of the template that is the same folder for every item, if it has one. */
    private readonly openFolder: (() => Promise<PathTemplate>) | undefined,
  ) {}

  static async open(
    option: string,
    text: ByteString,
    job: Job,
    onOutput: (printed: Printed) => void,
  ): Promise<PathTemplate> {
    const own = splitNames(text);
    const names = own.names.length > 0 ? own.names : [...splitNames(job.lambda.source).names, "_"];
    const body = own.body.replace(/^~(?=\/)/, "${HOME}");
    const isRemote = job.placement.launchers.length > 0;
    const shell = isRemote ? findShell(undefined, process.env.PATH) : job.placement.shell;
    const local: Job = {
      lambda: {
        ...job.lambda,
        form: "template",
        source: `|${names.join(" ")}| ${body}`,
      },
      scope: { ...job.scope, dialect: shell.dialect },
      needs: { yields: "value", terminator: 0 },
      placement: { ...job.placement, shell, launchers: [] },
      controls: { graceMs: job.controls.graceMs },
      streams: { feedsStdin: false, direct: [] },
      observer: { signal: job.observer.signal },
    };
    const plan = await planJob(local).catch((error: unknown) => {
      throw error instanceof UsageError
        ? new UsageError(`${option}: ${error.message.replace(/ in the lambda at [^:]*/, "")}`)
        : error;
    });
    refuseUnset(option, plan.lambda, local.scope);
    const folder = option === "--writes" ? folderIn(body, names) : "";
    const openFolder = folder ? () => PathTemplate.open("--reads", `|_| ${folder}`, job, onOutput) : undefined;
    return new PathTemplate(option, await startEvaluator(plan, local), onOutput, openFolder);
  }

  /** One for each item of the block. */
  async pathsFor(block: ItemBlock): Promise<(ByteString | Fault)[]> {
    const paths = await this.evaluate(block);
    for (const [position, path] of paths.entries()) {
      if (!this.openFolder || typeof path !== "string" || !path.includes("..")) continue;
      const item = itemAt(block, position);
      if (!item.parameters.some((parameter) => parameter.includes(".."))) continue;
      this.folder ??= await this.openFolder();
      const [folder] = await this.folder.evaluate(blockOf([item]));
      if (
        typeof folder === "string" &&
        path.startsWith(folder) &&
        /^\.\.(?:\/|$)/.test(posix.normalize(`./${path.slice(folder.length)}`))
      )
        paths[position] = { fault: `it would write ${show(path)}, which is outside the folder ${show(folder)}` };
    }
    return paths;
  }

  async close(): Promise<void> {
    await Promise.all([this.evaluator.close(), this.folder?.close()]);
  }

  private async evaluate(block: ItemBlock): Promise<(ByteString | Fault)[]> {
    const paths: (ByteString | Fault)[] = [];
    for await (const event of this.evaluator.run([block])) {
      if (isPrinted(event)) {
        this.onOutput({ stream: STDERR, bytes: Buffer.from(event.bytes) });
        continue;
      }
      const { values, statuses, faults } = event;
      // After a stop, the items that were cut short have no outcome, and the run is about to throw.
      if (indexAt(event.block, event.from) !== indexAt(block, paths.length)) continue;
      for (let position = event.from; position < event.to; position++) {
        const path = values ? entryAt(values, position) : "";
        const fault =
          statuses[position] !== 0
            ? `failed: ${faults?.get(position) || `status ${statuses[position]}`}`
            : "gives no path";
        paths.push(statuses[position] === 0 && path !== "" ? path : { fault: `${this.option} ${fault}` });
      }
    }
    return paths;
  }
}

/** The text up to the last slash that stands before anything of the item's. */
function folderIn(template: ByteString, names: readonly string[]): ByteString {
  let folder = "";
  for (const { 0: token, index } of template.matchAll(/\\.|\$\{[^{}]*\}|\$\([^()]*\)|\$\w+|[$`/]/gs)) {
    const isOfItem = (token.match(/(?<=\$\{?#?)(?:\w+|[@*])/g) ?? []).some(
      (name) => /^[\d@*]|^FNSH_/.test(name) || names.includes(name),
    );
    if (isOfItem || token === "$" || token === "`" || token.startsWith("$((")) break;
    if (token === "/") folder = template.slice(0, index + 1);
  }
  return folder;
}

/** `$out/$1` would lead to the root folder. A default says that an empty value is meant. */
export function refuseUnset(option: string, template: Lambda, { variables }: Scope): void {
  for (const root of rootsOf(template)) {
    walk(root, (node) => {
      const expanded = expandedName(node) ?? "";
      const name = template.modified.get(expanded)?.parameter ?? expanded;
      const isKnown =
        variables.has(name) ||
        template.names.includes(name) ||
        SPECIAL_VARIABLES.has(name) ||
        (name !== "HOME" && SPECIAL_CAPITALS.test(name) && !name.startsWith("TMP"));
      if (node.type === "ParameterExpansion" && node.operation?.type === "Default") return false;
      if (/^[A-Za-z_]/.test(name) && !isKnown)
        throw new UsageError(
          `${option}: the variable ${name} is not set here: export it, or write \${${name}-} if it may be empty`,
        );
      // Code may set variables of its own.
      return node.type !== "CommandExpansion";
    });
  }
}
