import { posix } from "node:path";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { blockOf, type ItemBlock, itemAt } from "../../base/item-block.js";
import type { Lambda } from "../../lambda/lambda.js";
import { splitNames } from "../../lambda/parse.js";
import { templateScreen } from "../../lambda/paths/screen.js";
import type { Scope } from "../../lambda/scope.js";
import { findUnset } from "../../lambda/unset.js";
import type { Printed } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import { OptionLambda } from "../../run/option-lambda.js";
import type { Description } from "../description.js";

export interface Fault {
  readonly fault: string;
}

/** The template of one `--writes` or `--reads`. */
export class PathTemplate {
  private folder: PathTemplate | undefined;

  private constructor(
    private readonly lambda: OptionLambda,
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
    const source = `|${names.join(" ")}| ${body}`;
    const lambda = await OptionLambda.plan(
      { option, source, form: "template" },
      { ...job, controls: { graceMs: job.controls.graceMs } },
    );
    refuseUnset(option, lambda.plan.lambda, job.scope);
    const folder = option === "--writes" ? folderIn(body, names) : "";
    const openFolder = folder ? () => PathTemplate.open("--reads", `|_| ${folder}`, job, onOutput) : undefined;
    return new PathTemplate(lambda, onOutput, openFolder);
  }

  /** One for each item of the block. */
  async pathsFor(block: ItemBlock): Promise<(ByteString | Fault)[]> {
    const paths = await this.evaluate(block);
    const { option, plan, job } = this.lambda;
    const screen = option === "--writes" ? templateScreen(plan.lambda, job.scope) : undefined;
    for (const [position, path] of paths.entries()) {
      const refusal = screen?.(block, position, position + 1);
      if (refusal) paths[position] = { fault: refusal.fault };
      if (!this.openFolder || typeof path !== "string" || !path.includes("..")) continue;
      const item = itemAt(block, position);
      const values = this.lambda.plan.lambda.hasKey ? [item.text, ...item.parameters] : item.parameters;
      if (!values.some((parameter) => parameter.includes(".."))) continue;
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
    await Promise.all([this.lambda.close(), this.folder?.close()]);
  }

  private async evaluate(block: ItemBlock): Promise<(ByteString | Fault)[]> {
    const paths = await this.lambda.valuesFor(block, this.onOutput);
    return paths.map((path) => path || { fault: `${this.lambda.option} gives no path` });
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

/** A template gets the lambda's parameters in order, so a name of its own can look like a column and hold another. */
export function refuseMisplacedNames(option: string, text: ByteString, { input, lambda }: Description): void {
  const isGroupOnStdin = input.isKeyed && input.grouping !== undefined;
  if (!isGroupOnStdin && !input.hasHeader && !input.records?.format.startsWith("json")) return;
  const picked = isGroupOnStdin ? [] : splitNames(lambda.source).names;
  const name = splitNames(text).names.find(
    (own, at) => own !== "_" && own !== picked[at] && (input.isKeyed || picked.includes(own)),
  );
  if (name === undefined) return;
  const advice = input.isKeyed ? "write $FNSH_KEY for the key" : `leave them out, and write $${name}`;
  throw new UsageError(`${option}: its own names pick no columns, so $${name} would not be that one: ${advice}`);
}

/** `$out/$1` would lead to the root folder. */
export function refuseUnset(option: string, template: Lambda, scope: Scope): void {
  const name = findUnset(template, scope);
  if (name !== undefined)
    throw new UsageError(
      `${option}: the variable ${name} is not set here: export it, or write \${${name}-} if it may be empty`,
    );
}
