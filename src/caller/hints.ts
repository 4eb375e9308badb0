import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import { arithmeticCheck, findPlainArithmetic } from "../jobs/hints/arithmetic.js";
import { optionsOfVerb } from "../jobs/options/table.js";
import { GUARD_FAILED, type ShellText } from "../lambda/shell/compile.js";
import { type VerbName, verbCommand } from "../verbs/table.js";

/** What `__fnsh_hint` needs at every call: the lambda's own hint, and a test for an item that may be an option. */
export function hintFunction(entry: string, verb: VerbName, hint = ""): ByteString {
  const patterns = optionsOfVerb(verb).flatMap(({ name, short, value }) => [
    ...(value ? [`--${name}`, `--${name}=*`] : [`--${name}`]),
    ...(short && short !== "0" ? [`-${short}`, ...(value ? [`-${short}[0-9a]*`] : [])] : []),
  ]);
  return `function __fnsh_slips_${entry} { __fnsh_value=${singleQuote(hint)}; case $1 in ${patterns.join("|")}|--help|:::|::::) __fnsh_result=1 ;; esac; }`;
}

export function refusingArithmetic(compiled: ShellText, command: string, source: ByteString): ShellText {
  const { name: verb, form } = verbCommand(command);
  const found = form === "code" ? findPlainArithmetic(source, verb) : undefined;
  if (!found) return compiled;
  const check = arithmeticCheck(found, verb === "filter" ? GUARD_FAILED : 1);
  return { ...compiled, body: check + compiled.body, hasGuards: true };
}
