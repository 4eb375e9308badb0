import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import { writeAll } from "../items/output.js";
import { type Effects, findEffects } from "../lambda/effects.js";
import { hintsFor } from "../lambda/hints.js";
import { compileShellText, GUARD_FAILED } from "../lambda/shell/compile.js";
import { helpersFor } from "../lambda/shell/helpers.js";
import { verbCommand } from "../verbs/table.js";
import { localSteps, parseForCaller } from "./lambda.js";
import type { Caller } from "./message.js";

/** The functions with which `__fnsh_run_here` runs a lambda in the calling shell, as its entry of that number. */
export async function compileForCaller(
  entry: string,
  command: string,
  text: ByteString,
  caller: Caller,
): Promise<ByteString> {
  const { name: verb, form } = verbCommand(command);
  const { lambda, scope } = await parseForCaller(text, form, caller);
  await writeAll(2, Buffer.from(hintsFor(lambda, form).join("")));
  const effects = findEffects(lambda, scope);
  const compiled = compileShellText(lambda, scope, verb === "filter");
  const body = `__fnsh_body_${entry}`;
  const isolated = isolate(body, effects, caller, lambda.kind === "template");
  const input = verb !== "each" && effects.reachesOutside ? " </dev/null" : "";
  const calls = {
    mapf: `__fnsh_value=$(${body} "$1"${input})`,
    filter: `${compiled.hasGuards ? `__fnsh_guard=${GUARD_FAILED}; ` : ""}${isolated}${input}${effects.prints ? " >&2" : ""}`,
    other: isolated + input,
  };
  const call = command === "mapf" ? calls.mapf : verb === "filter" ? calls.filter : calls.other;
  return [
    helpersFor(`${compiled.body} __fnsh_is_associative`, scope.dialect),
    `function __fnsh_callees_${entry} { __fnsh_fingerprint ${[...effects.commands].map(singleQuote).join(" ")}; }`,
    `function __fnsh_compiled_${entry} { ${call}; }`,
    `function ${body} { ${localSteps(compiled)}${compiled.body}\n\n}`,
  ].join("\n");
}

/** In the calling shell assignments last, and all other changes must end with the item. */
function isolate(body: string, effects: Effects, caller: Caller, isTemplate: boolean): string {
  const assigns = effects.assigned.size > 0 || effects.assignsUnnamed;
  // In a subshell of the caller's, not even eval can keep bash alive after a division by zero.
  if (!effects.changesMore && !(effects.divides && !assigns && caller.dialect === "bash")) return `${body} "$1"`;
  if (isTemplate)
    return `__fnsh_value=$(${body} "$1"; __fnsh_exit=$?; printf %s. "$__fnsh_value"; exit "$__fnsh_exit"); set -- "$?"; __fnsh_value=\${__fnsh_value%.}; return "$1"`;
  if (!assigns) return `( ${body} "$1" )`;
  return `__fnsh_run_apart ${body} "$1" ${effects.assignsUnnamed ? "" : [...effects.assigned].join(" ")}`;
}
