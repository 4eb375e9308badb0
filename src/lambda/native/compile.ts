import type { Kernel, KernelOptions } from "../../base/outcomes.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { generate, type ItemCode } from "./generate.js";
import { skipperFor } from "./item-skipper.js";
import { NativeKernel } from "./kernel.js";
import { type ParameterCount, Refusal } from "./lower/context.js";
import { type Lowered, lowerLambda } from "./lower/lambda.js";
import { Machine } from "./runtime/machine.js";

/** Longer lists that no loop can serve go to the shell, whose cost for each item they spread thin. */
const MAX_SPREAD_PARAMETERS = 100;

/** Compiles a lambda to JavaScript that gives the results of `scope`'s shell, or says why it needs that shell. */
export function compileNative(
  lambda: Lambda,
  scope: Scope,
  options: KernelOptions,
): { kernel: Kernel; code: string; printsOnStderr?: boolean; readsFiles: boolean } | { reason: string } {
  const lower = (count: ParameterCount): Lowered | Refusal => {
    try {
      return lowerLambda(lambda, scope, options.yields, count);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  };
  const lowered = lower(1);
  if (lowered instanceof Refusal) return { reason: lowered.reason };
  const { steps, usesCount, printsOnStderr } = lowered;
  const machine = new Machine();
  const item = generate(steps, machine);
  const variants = new Map<ParameterCount, ItemCode | undefined>([[1, item]]);
  const variantFor = (count: ParameterCount): ItemCode | undefined => {
    const other = variants.has(count) ? undefined : lower(count);
    if (other) variants.set(count, other instanceof Refusal ? undefined : generate(other.steps, machine));
    return variants.get(count);
  };
  const codeFor = (count: number): ItemCode | undefined =>
    (count > 1 ? variantFor("many") : undefined) ?? (count > MAX_SPREAD_PARAMETERS ? undefined : variantFor(count));
  const trimsNewlines = lambda.kind === "code" && options.yields === "value";
  const kernel = new NativeKernel(machine, codeFor, {
    ...options,
    trimsNewlines,
    usesCount,
    skipper: skipperFor(steps),
  });
  const note = usesCount ? "// For an item with one parameter. Other counts are compiled when they are met.\n" : "";
  return { kernel, code: note + item.code, printsOnStderr, readsFiles: item.imports.has("statNumber") };
}
