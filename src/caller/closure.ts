import { asciiQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import { checkComparisons } from "../jobs/hints/hinter.js";
import { findCaptures } from "../lambda/captures.js";
import { withScreen } from "../lambda/proof/screen.js";
import type { Variable } from "../lambda/scope.js";
import { compileShellText } from "../lambda/shell/compile.js";
import { localSteps, parseForCaller } from "./lambda.js";
import type { Caller } from "./message.js";
import { definedAsLambda } from "./named-source.js";

/** Code that defines a function with today's values of the lambda's variables, and with its first parameters bound. */
export async function defineClosure(
  name: string,
  text: ByteString,
  bound: readonly ByteString[],
  caller: Caller,
): Promise<ByteString> {
  const { lambda, scope } = await parseForCaller(text, "code", caller);
  await checkComparisons(lambda, "each", scope);
  const compiled = withScreen(lambda, compileShellText(lambda, scope, false), scope, false);
  // The variables of the functions that it calls stay live, as those functions expect.
  const { variables } = findCaptures(lambda, { ...scope, functions: new Map(), aliases: new Map() });
  const frozen = variables.flatMap((variable) => freeze(variable, scope.variables.get(variable) ?? {}));
  const binding = bound.length > 0 ? [`set -- ${bound.map(asciiQuote).join(" ")} "$@"`] : [];
  const body = [...frozen, ...binding, localSteps(compiled, ["__fnsh_result"]) + compiled.body].join("; ");
  // All that comes before the lambda shares its first line, so that a complaint has the lambda's own line number.
  const opening = caller.dialect === "zsh" ? "{\n" : "{ ";
  return compiled.helpers + definedAsLambda(`function ${name} ${opening}${body}\n\n}`, caller.dialect);
}

/** In a function, a declaration makes a local variable. A read-only one cannot be hidden, and needs no freezing. */
function freeze(name: string, { value = "", declaration }: Variable): ByteString[] {
  if (declaration === undefined) return [`local -x ${name}=${asciiQuote(value)}`];
  return /^declare -\w*r/.test(declaration) ? [] : [declaration.replace(/^typeset /, "local ")];
}
