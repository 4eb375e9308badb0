import type { Kernel, KernelOptions } from "../../base/outcomes.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { generate, type ItemFunction } from "./generate.js";
import { NativeKernel } from "./kernel.js";
import { type ParameterCount, Refusal } from "./lower/context.js";
import { type Lowered, lowerLambda } from "./lower/lambda.js";
import { doubt, Machine } from "./runtime/machine.js";
import { sieveFor } from "./sieve.js";

/** Longer lists that no loop can serve go to the shell, whose cost for each item they spread thin. */
const MAX_SPREAD_PARAMETERS = 100;

/** Compiles a lambda to JavaScript that gives the results of `scope`'s shell, or says why it needs that shell. */
export function compileNative(
  lambda: Lambda,
  scope: Scope,
  options: KernelOptions,
): { kernel: Kernel; code: string; printsOnStderr?: boolean } | { reason: string } {
  const lowered = tryLowering(lambda, scope, options, 1);
  if (lowered instanceof Refusal) return { reason: lowered.reason };
  const machine = new Machine();
  const { item, code } = generate(lowered.steps, machine);
  const trimsNewlines = lambda.kind === "code" && options.yields === "value";
  const { printsOnStderr } = lowered;
  const kernelOf = (itemFor: (count: number) => ItemFunction): Kernel =>
    new NativeKernel(machine, itemFor, options, trimsNewlines, sieveFor(lowered.steps));
  if (!lowered.usesCount) return { kernel: kernelOf(() => item), code, printsOnStderr };

  const variants = new Map<ParameterCount, ItemFunction>([[1, item]]);
  const compiled = (count: ParameterCount): ItemFunction => {
    let variant = variants.get(count);
    if (!variant) {
      const other = tryLowering(lambda, scope, options, count);
      variant = other instanceof Refusal ? doubt : generate(other.steps, machine).item;
      variants.set(count, variant);
    }
    return variant;
  };
  const variantFor = (count: number): ItemFunction => {
    const looped = count > 1 ? compiled("many") : doubt;
    return looped !== doubt || count > MAX_SPREAD_PARAMETERS ? looped : compiled(count);
  };
  return {
    kernel: kernelOf(variantFor),
    printsOnStderr,
    code: `// For an item with one parameter. Other counts are compiled when they are met.\n${code}`,
  };
}

function tryLowering(
  lambda: Lambda,
  scope: Scope,
  { yields }: KernelOptions,
  count: ParameterCount,
): Lowered | Refusal {
  try {
    return lowerLambda(lambda, scope, yields, count);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
