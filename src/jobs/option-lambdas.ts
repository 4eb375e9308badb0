import { UsageError } from "../base/errors.js";
import type { ItemBlock } from "../base/item-block.js";
import { parameterSlice } from "../items/parameter-slice.js";
import { splitNames } from "../lambda/parse.js";
import { findUnset } from "../lambda/unset.js";
import type { Job } from "../run/job.js";
import { OptionLambda, type OptionText } from "../run/option-lambda.js";
import type { Input } from "./description.js";

/**
 * The lambdas of a run's options. Where names pick columns or keys, those that an option names for itself are picked
 * too, and stand before the main lambda's parameters. Elsewhere names only stand for `$1`, `$2` and so on.
 */
export interface OptionLambdas {
  /** In the order of their texts. Each takes the blocks as they were read. */
  readonly lambdas: readonly OptionLambda[];
  /** For each option that picks for itself, its names. */
  readonly leadingNames: readonly (readonly string[])[];
  /** A block as the main lambda must see it. The next call overwrites it. */
  readonly forMain: (block: ItemBlock) => ItemBlock;
}

export async function planOptionLambdas(texts: readonly OptionText[], input: Input, job: Job): Promise<OptionLambdas> {
  const namesPick = Boolean(input.hasHeader || input.records?.format.startsWith("json"));
  const mainNames = splitNames(job.lambda.source).names.join();
  const picked = texts.map(({ source }) => {
    const { names } = splitNames(source);
    return namesPick && names.join() !== mainNames ? names : [];
  });
  const picker = texts.find((_, at) => picked[at].length > 0);
  if (picker && (input.grouping?.by === "count" || input.grouping?.by === "room"))
    throw new UsageError(`${picker.option} cannot have names of its own where several records make one item`);
  const countBefore = (at: number): number => picked.slice(0, at).flat().length;
  const mainSlice = (): OptionLambdas["forMain"] =>
    picker ? parameterSlice(countBefore(texts.length)) : (block) => block;
  // They see the items before any group is made.
  const ungrouped = { ...job, lambda: { ...job.lambda, hasKey: false } };
  const lambdas: OptionLambda[] = [];
  for (const [at, text] of texts.entries()) {
    const slice = picked[at].length > 0 ? parameterSlice(countBefore(at), picked[at].length) : mainSlice();
    const lambda = await OptionLambda.plan(text, ungrouped, slice).catch((error: unknown) => {
      const name = error instanceof UsageError && /unknown name "(\w+)"$/.exec(error.message)?.[1];
      throw name ? unknownName(name, text, namesPick) : error;
    });
    const unset = findUnset(lambda.plan.lambda, job.scope);
    if (unset !== undefined) throw unknownName(unset, text, namesPick);
    lambdas.push(lambda);
  }
  const leadingNames = picked.filter((names) => names.length > 0);
  return { lambdas, leadingNames, forMain: mainSlice() };
}

/** Every item would fail, or get the same empty value. */
function unknownName(name: string, { option }: OptionText, namesPick: boolean): UsageError {
  const advice = namesPick
    ? `to pick it, put it among the lambda's names, or write ${option} '|${name}| $${name}'`
    : "export the variable, or use a parameter such as '$1'";
  return new UsageError(`${option}: unknown name "${name}": ${advice}`);
}
