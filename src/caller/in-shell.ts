import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import { checkComparisons } from "../jobs/hints/hinter.js";
import { checkRestOfPlainItem } from "../jobs/input/rest-names.js";
import { analyse } from "../lambda/analysis/analyse.js";
import type { Facts } from "../lambda/analysis/facts.js";
import type { Lambda } from "../lambda/lambda.js";
import { withScreen } from "../lambda/proof/screen.js";
import type { Scope } from "../lambda/scope.js";
import { compileShellText, GUARD_FAILED } from "../lambda/shell/compile.js";
import { helpersFor } from "../lambda/shell/helpers.js";
import { verbCommand } from "../verbs/table.js";
import { hintsForShell, refusingArithmetic } from "./hints.js";
import { localSteps, parseForCaller } from "./lambda.js";
import type { Caller } from "./message.js";
import { definedAsLambda } from "./named-source.js";

export interface InShellRun {
  /** Its number among the lambdas that the shell remembers. */
  readonly entry: string;
  readonly command: string;
  readonly text: ByteString;
  /** Some item looks as if it could run a command. */
  readonly screensItems: boolean;
  /** The list is long enough to repay starting Node. */
  readonly hasManyItems: boolean;
}

/** The functions with which `__fnsh_run_here` runs a lambda in the calling shell. */
export async function compileForCaller(
  { entry, command, text, screensItems, hasManyItems }: InShellRun,
  caller: Caller,
): Promise<ByteString> {
  const { name: verb, form } = verbCommand(command);
  checkRestOfPlainItem(verb, text);
  const { lambda, scope } = await parseForCaller(text, form, caller);
  await checkComparisons(lambda, verb, scope);
  const facts = analyse(lambda, scope);
  const plain = compileShellText(lambda, scope, verb === "filter");
  const compiled = refusingArithmetic(screensItems ? withScreen(lambda, plain, scope, true) : plain, command, text);
  // zsh complains in the name of the function, and counts its lines from 0.
  const [body, firstLine] = caller.dialect === "zsh" ? [`lambda@${entry}`, "\n"] : [`__fnsh_body_${entry}`, ""];
  const isolated = isolate(body, facts, lambda.kind === "template");
  const input = verb !== "each" && facts.reachesOutside ? " </dev/null" : "";
  const calls = {
    mapf: `__fnsh_value=$(${caller.dialect === "zsh" ? "__fnsh_stop_with_job; " : ""}${body} "$1"${input})`,
    filter: `${compiled.hasGuards ? `__fnsh_guard=${GUARD_FAILED}; ` : ""}${isolated}${input}${facts.prints ? " >&2" : ""}`,
    other: isolated + input,
  };
  const call = command === "mapf" ? calls.mapf : verb === "filter" ? calls.filter : calls.other;
  const isBash = caller.dialect === "bash";
  const hints = hintsForShell(entry, {
    verb,
    form,
    lambda,
    facts,
    scope,
    hasCaller: true,
    keepsAssignments: command !== "mapf",
  });
  const traits = findTraits(lambda, facts, scope);
  if (hints.isNeeded) traits.push("slips");
  if (hasManyItems && (await runsAsWellInNode(command, lambda, facts, scope))) traits.push("native");
  // Calls of functions are most of what a small run costs, so none is made for nothing.
  const callee = call === `${body} "$1"` ? body : `__fnsh_compiled_${entry}`;
  const callees = [...facts.commands].map(singleQuote).join(" ");
  const assigns = command === "mapf" ? "" : assignedNames(facts);
  // Ctrl-Z breaks the loops of the function that is running, and nothing else.
  const code = isBash && traits.includes("jobs") ? `for __fnsh_once in 1; do ${compiled.body}\n\ndone` : compiled.body;
  return [
    helpersFor(`${compiled.body} __fnsh_is_associative`, scope.dialect),
    hints.definition,
    `function __fnsh_callees_${entry} { ${callees ? `__fnsh_fingerprint ${callees}` : "__fnsh_result="}; }`,
    `function __fnsh_compiled_${entry} { ${call}; }`,
    definedAsLambda(`function ${body} { ${firstLine}${localSteps(compiled)}${code}\n\n}`, caller.dialect),
    `function __fnsh_traits_${entry} { __fnsh_traits='${traits.join(" ")}' __fnsh_assigns='${assigns}' __fnsh_callee=${callee} __fnsh_advice=${hints.afterFailure}; }`,
  ].join("\n");
}

/** Whether the lambda only computes, so that nothing but speed tells where it ran. */
async function runsAsWellInNode(command: string, lambda: Lambda, facts: Facts, scope: Scope): Promise<boolean> {
  if (command !== "map" && command !== "filter") return false;
  if (facts.reachesOutside || facts.changesMore || assignedNames(facts) !== "") return false;
  const { compileNative } = await import("../lambda/native/compile.js");
  return "kernel" in compileNative(lambda, scope, { yields: command === "map" ? "value" : "status", terminator: 10 });
}

/** In the calling shell assignments last, and all other changes must end with the item. */
function isolate(body: string, facts: Facts, isTemplate: boolean): string {
  if (!facts.changesMore) return `${body} "$1"`;
  if (isTemplate)
    return `__fnsh_value=$(${body} "$1"; __fnsh_exit=$?; printf %s. "$__fnsh_value"; exit "$__fnsh_exit"); set -- "$?"; __fnsh_value=\${__fnsh_value%.}; return "$1"`;
  const names = assignedNames(facts);
  return names === "" ? `( ${body} "$1" )` : `__fnsh_run_apart '${names}' ${body} "$1"`;
}

function assignedNames({ assigned, assignsUnnamed }: Facts): string {
  return assignsUnnamed ? "*" : [...assigned].join(" ");
}

/** What `__fnsh_run_items` must know to choose between the shell itself and a subshell. */
function findTraits(lambda: Lambda, facts: Facts, scope: Scope): string[] {
  const callees = [...facts.commands].map((name) => scope.functions.get(name) ?? scope.aliases.get(name) ?? "");
  const text = [lambda.original, ...callees].join("\n");
  const setsReadonly = [...facts.assigned].some((name) =>
    /^declare -\w*r/.test(scope.variables.get(name)?.declaration ?? ""),
  );
  const traits = {
    outside: facts.reachesOutside,
    jobs: facts.startsJobs && !facts.changesMore,
    // Anything but the item may be unset. Arithmetic and subscripts name variables with no `$`.
    expands: /\$(?!1|\{1\})|\(\(|\[\[|\w\[|\b(?:let|declare|local|typeset)\b/.test(text),
    errs: setsReadonly || /\(\(|\$\[|\$\{(?!\w+\})|\]\+?=/.test(text),
  };
  return Object.entries(traits).flatMap(([name, holds]) => (holds ? [name] : []));
}
