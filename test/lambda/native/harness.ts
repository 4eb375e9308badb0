import { entryAt, packByteList } from "../../../src/base/byte-list.js";
import { blockOf, type ItemBlock } from "../../../src/base/item-block.js";
import { BAILED_OUT, type Kernel, type Yield } from "../../../src/base/outcomes.js";
import type { Form } from "../../../src/lambda/form.js";
import { compileNative } from "../../../src/lambda/native/compile.js";
import { parseLambda } from "../../../src/lambda/parse.js";
import type { Dialect, Scope } from "../../../src/lambda/scope.js";

export interface Setting {
  form?: Form;
  yields?: Yield;
  dialect?: Dialect;
  functions?: Record<string, string>;
  variables?: Record<string, string>;
  scope?: Partial<Scope>;
}

export interface Outcome {
  text: string;
  status: number;
}

export function compile(lambda: string, setting: Setting = {}) {
  const { form = "code", dialect = "bash", yields = form === "template" ? "value" : "output" } = setting;
  const variables = Object.entries({ LANG: "C.UTF-8", PATH: "/usr/bin:/bin", ...setting.variables });
  const scope: Scope = {
    dialect,
    functions: new Map(
      Object.entries(setting.functions ?? {}).map(([name, body]) => [name, `${name} () { ${body}\n}`]),
    ),
    variables: new Map(variables.map(([name, value]) => [name, { value }])),
    aliases: new Map(),
    options: [],
    ...setting.scope,
  };
  return compileNative(parseLambda(lambda, form), scope, { yields, terminator: 10 });
}

export function kernelOf(lambda: string, setting: Setting = {}) {
  const result = compile(lambda, setting);
  if ("reason" in result) throw new Error(`${lambda} is not native: ${result.reason}`);
  return result.kernel;
}

/** Strings make a block of plain items, and lists a block with parameters. */
export function toBlock(items: readonly (string | readonly string[])[]): ItemBlock {
  if (items.every((item) => typeof item === "string")) return { items: packByteList(items, "\n"), firstIndex: 1 };
  return blockOf(items.map((item, before) => ({ text: "", parameters: [item].flat(), index: before + 1 })));
}

/** Each item's outcome, or undefined for one in doubt. */
export function runKernel(kernel: Kernel, items: readonly (string | readonly string[])[]) {
  const block = toBlock(items);
  const results: (Outcome | undefined)[] = [];
  while (results.length < items.length) {
    const { from, to, statuses, values } = kernel.run(block, results.length);
    for (let position = from; position < to; position++) {
      const status = statuses[position];
      results.push(status === BAILED_OUT ? undefined : { text: values ? entryAt(values, position) : "", status });
    }
  }
  return results;
}
