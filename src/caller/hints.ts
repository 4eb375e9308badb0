import { singleQuote } from "../argv/posix-word.js";
import { type ByteString, fromText } from "../base/bytes.js";
import { arithmeticCheck, findPlainArithmetic } from "../jobs/hints/arithmetic.js";
import { unquotedVariables } from "../jobs/hints/splitting.js";
import { explainFailures, hintsFor } from "../jobs/hints/table.js";
import type { Use } from "../jobs/hints/use.js";
import { readsFromOutside } from "../jobs/hints/variables.js";
import { optionsOfVerb } from "../jobs/options/table.js";
import type { Variable } from "../lambda/scope.js";
import { GUARD_FAILED, type ShellText } from "../lambda/shell/compile.js";
import { verbCommand } from "../verbs/table.js";

export interface ShellHints {
  /** The function that `__fnsh_hint` calls. */
  readonly definition: ByteString;
  /** It must be called even if no item looks like an option. */
  readonly isNeeded: boolean;
  /** The hint for a run whose last failure has status 1, as a shell word. */
  readonly afterFailure: ByteString;
}

/**
 * What `__fnsh_hint` needs at every call: the lambda's own hint, and tests for what only Node can say more about. Those
 * are an item that may be an option, and a variable that is not set or holds a blank, which may differ from call to call.
 */
export function hintsForShell(entry: string, use: Use): ShellHints {
  const { verb, scope } = use;
  const needed = [...new Set(readsFromOutside(use).map(({ name }) => name))];
  const unquoted = [...new Set(unquotedVariables(use).map(({ name }) => name))];
  const withoutValues = (names: string[]): [string, Variable][] => names.map((name) => [name, {}]);
  const variables = new Map([...withoutValues(needed), ...scope.variables, ...withoutValues(unquoted)]);
  const [hint] = hintsFor({ ...use, scope: { ...scope, variables } });
  const tests = needed.map(
    (name) => `[[ -n \${${name}+x} ]] || builtin typeset -p ${name} >/dev/null 2>&1 || __fnsh_result=1; `,
  );
  for (const name of unquoted) tests.push(`case \${${name}-} in -*) ;; *[[:blank:]]*) __fnsh_result=1 ;; esac; `);
  const start = `__fnsh_value=${singleQuote(fromText(hint?.text ?? ""))}; ${hint?.harm ? "__fnsh_result=1; " : tests.join("")}`;
  const patterns = optionsOfVerb(verb).flatMap(({ name, short, value }) => [
    ...(value ? [`--${name}`, `--${name}=*`] : [`--${name}`]),
    ...(short && short !== "0" ? [`-${short}`, ...(value ? [`-${short}[0-9a]*`] : [])] : []),
  ]);
  return {
    definition: `function __fnsh_slips_${entry} { ${start}case $1 in ${patterns.join("|")}|--help|:::|::::) __fnsh_result=1 ;; esac; }`,
    isNeeded: hint !== undefined || tests.length > 0,
    afterFailure: singleQuote(fromText(explainFailures(use, [{ status: 1 }]) ?? "")),
  };
}

export function refusingArithmetic(compiled: ShellText, command: string, source: ByteString): ShellText {
  const { name: verb, form } = verbCommand(command);
  const found = form === "code" ? findPlainArithmetic(source, verb) : undefined;
  if (!found) return compiled;
  const check = arithmeticCheck(found, verb === "filter" ? GUARD_FAILED : 1);
  return { ...compiled, body: check + compiled.body, hasGuards: true };
}
