import { asciiQuote } from "../../argv/posix-word.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { printCode, requireCaller } from "../../caller/code.js";
import { localSteps, parseForCaller } from "../../caller/lambda.js";
import type { Caller } from "../../caller/message.js";
import { findCaptures } from "../../lambda/captures.js";
import type { Variable } from "../../lambda/scope.js";
import { compileShellText } from "../../lambda/shell/compile.js";
import type { Verdict } from "../main.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[], _name: string, given?: Caller): Promise<Verdict> {
  const options = parseOptions(args, []);
  if (options.has("help")) return "help";
  const caller = requireCaller(given, "closure");
  const [name, text, ...bound] = options.operands;
  if (text === undefined) throw new UsageError("closure needs a name and a lambda");
  if (!/^[A-Za-z_][\w.:-]*$/.test(name)) throw new UsageError(`closure expects a function's name, got ${show(name)}`);
  const { lambda, scope } = await parseForCaller(text, "code", caller);
  const compiled = compileShellText(lambda, scope, false);
  // The variables of the functions that it calls stay live, as those functions expect.
  const { variables } = findCaptures(lambda, { ...scope, functions: new Map(), aliases: new Map() });
  const frozen = variables.flatMap((variable) => freeze(variable, scope.variables.get(variable) ?? {}));
  const binding = bound.length > 0 ? [`set -- ${bound.map(asciiQuote).join(" ")} "$@"`] : [];
  const body = [...frozen, ...binding, localSteps(compiled, ["__fnsh_result"]) + compiled.body].join("\n");
  await printCode(`${compiled.helpers}function ${name} {\n${body}\n\n}`);
  return 0;
}

/** In a function, a declaration makes a local variable. A read-only one cannot be hidden, and needs no freezing. */
function freeze(name: string, { value = "", declaration }: Variable): ByteString[] {
  if (declaration === undefined) return [`local -x ${name}=${asciiQuote(value)}`];
  return /^declare -\w*r/.test(declaration) ? [] : [declaration.replace(/^typeset /, "local ")];
}
