import { type ByteString, toText } from "../base/bytes.js";
import { readEnvironment } from "../base/invocation.js";
import type { Form } from "../lambda/form.js";
import type { Lambda } from "../lambda/lambda.js";
import { parseLambda } from "../lambda/parse.js";
import type { Scope } from "../lambda/scope.js";
import type { ShellText } from "../lambda/shell/compile.js";
import { parseOptionsFor } from "../run/plan.js";
import { findShell } from "../run/shell.js";
import type { Caller } from "./message.js";
import { scopeFromCaller } from "./scope.js";

/** Parses a lambda that the calling shell itself will run. */
export async function parseForCaller(
  text: ByteString,
  form: Form,
  caller: Caller,
): Promise<{ lambda: Lambda; scope: Scope }> {
  const options = await parseOptionsFor(findShell(toText(caller.program), process.env.PATH));
  return {
    lambda: parseLambda(text, form, options),
    scope: scopeFromCaller(caller, caller.dialect, readEnvironment()),
  };
}

/** Makes the variables in which compiled code keeps its steps local, since a lambda may call another. */
export function localSteps({ body }: ShellText, others: readonly string[] = []): string {
  const names = new Set([
    ...(body.match(/__fnsh_(?:[kmnrs]\d+|each|once|status|underscore|pipes|line)\b/g) ?? []),
    ...others,
  ]);
  return names.size === 0 ? "" : `local ${[...names].join(" ")}; `;
}
