import type { Kernel, KernelOptions } from "../../base/outcomes.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { generate } from "./generate.js";
import { type ItemLoop, type ItemLoops, itemLoops } from "./item-loop.js";
import { skipperFor } from "./item-skipper.js";
import { NativeKernel } from "./kernel.js";
import { type ParameterCount, Refusal } from "./lower/context.js";
import { type Lowered, lowerLambda } from "./lower/lambda.js";
import { bailOut, Machine } from "./runtime/machine.js";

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
  const trimsNewlines = lambda.kind === "code" && options.yields === "value";
  const { usesCount, printsOnStderr } = lowered;
  const loopsOf = ({ steps }: Lowered, item = generate(steps, machine)): ItemLoops =>
    itemLoops(item, machine, { ...options, trimsNewlines, usesCount, skipper: skipperFor(steps) });
  const item = generate(lowered.steps, machine);
  const loops = loopsOf(lowered, item);
  if (!usesCount) return { kernel: new NativeKernel(machine, loops, options), code: item.code, printsOnStderr };

  const variants = new Map<ParameterCount, ItemLoops | undefined>([[1, loops]]);
  const variantFor = (count: ParameterCount): ItemLoops | undefined => {
    if (!variants.has(count)) {
      const other = tryLowering(lambda, scope, options, count);
      variants.set(count, other instanceof Refusal ? undefined : loopsOf(other));
    }
    return variants.get(count);
  };
  const loopFor = (hasParameters: boolean, count: number): ItemLoop => {
    const looped = count > 1 ? variantFor("many") : undefined;
    return (looped ?? (count > MAX_SPREAD_PARAMETERS ? undefined : variantFor(count)))?.(hasParameters) ?? bailOut;
  };
  return {
    kernel: new NativeKernel(machine, loopFor, options),
    printsOnStderr,
    code: `// For an item with one parameter. Other counts are compiled when they are met.\n${item.code}`,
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
