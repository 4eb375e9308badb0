import type { ByteString } from "../../base/bytes.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { rootsOf } from "../syntax.js";
import { ANYTHING, type Facts, type Place } from "./facts.js";
import { Findings } from "./findings.js";
import { TreePass } from "./pass.js";

const ONLY_ZSH = "syntax that only zsh has";
const NOT_FOUND_HOOKS = ["command_not_found_handle", "command_not_found_handler"];

const analysed = new WeakMap<Lambda, { readonly scope: Scope; readonly facts: Facts }>();

/** The facts about a lambda, from which every route takes its decisions. */
export function analyse(lambda: Lambda, scope: Scope): Facts {
  const earlier = analysed.get(lambda);
  if (earlier?.scope === scope) return earlier.facts;
  const findings = new Findings(scope);
  const pass = new TreePass(findings);
  const place = startOf(lambda.source, lambda.names);
  if (lambda.kind === "code" && lambda.exactness === "words") findings.unknown(ONLY_ZSH, place);
  for (const root of rootsOf(lambda)) pass.visit(root, place);
  const facts = { ...findings.facts, soleCommand: soleCommandOf(lambda, findings) };
  analysed.set(lambda, { scope, facts });
  return facts;
}

/** The same about the text that the shell will really run, in which a value that has been checked is a variable of its own. */
export function analyseRewritten(lambda: Lambda, rewritten: ByteString, scope: Scope, hasOneParameter: boolean): Facts {
  const findings = new Findings(scope);
  const pass = new TreePass(findings, hasOneParameter && !/\bset\b|\bargv\b/.test(rewritten), true);
  const place = startOf(rewritten, []);
  if (lambda.kind === "code" && lambda.exactness === "words") findings.unknown(ONLY_ZSH, startOf(lambda.source, []));
  else pass.read(place);
  for (const hook of NOT_FOUND_HOOKS) pass.enterFunction(hook, [ANYTHING], place);
  return findings.facts;
}

export function startOf(source: ByteString, names: readonly string[]): Place {
  return { source, isOwn: true, inSubshell: false, loops: 0, locals: new Set(names), isUnconditional: true };
}

function soleCommandOf(lambda: Lambda, { facts, scope }: Findings): Facts["soleCommand"] {
  if (lambda.kind !== "code" || lambda.exactness !== "exact" || lambda.tree.commands.length !== 1) return undefined;
  const callsCaller = [...facts.commands].some((name) => scope.functions.has(name) || scope.aliases.has(name));
  if (callsCaller || facts.changesState || facts.changesMore || facts.assignments.some(({ name }) => name[0] !== "@"))
    return undefined;
  const [{ command }] = lambda.tree.commands;
  return command.type === "Command" || command.type === "TestCommand" ? command : undefined;
}
