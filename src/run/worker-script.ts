import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import { analyse } from "../lambda/analysis/analyse.js";
import type { Facts } from "../lambda/analysis/facts.js";
import { type Captures, findCaptures } from "../lambda/captures.js";
import type { Lambda } from "../lambda/lambda.js";
import { type Screen, screenFor } from "../lambda/proof/screen.js";
import { resetsFor } from "../lambda/resets.js";
import type { Dialect, Scope } from "../lambda/scope.js";
import { freeDescriptors } from "../lambda/shell/anchors.js";
import { compileShellText } from "../lambda/shell/compile.js";
import { declareState, defineCode, everythingIn, remoteScope } from "./closure-text.js";
import type { Job } from "./job.js";
import { needsStrictShell, strictOptions } from "./strict.js";
import type { WorkerScript } from "./workers/script.js";

export interface CompiledScript extends WorkerScript {
  readonly facts: Facts;
  readonly captures: Captures;
  readonly hasGuards: boolean;
  /** Why each item has a subshell, if it has. */
  readonly whyApart?: string;
  readonly screen?: Screen;
}

const FORGET_MATCH: Partial<Record<Dialect, string>> = {
  bash: "[[ '' =~ . ]] || :",
  zsh: "unset MATCH MBEGIN MEND match mbegin mend",
};

/** All that a worker must be told to run a lambda, each item from the same state. A subshell forgets `traps`, so it sets them again. */
export function scriptFor(lambda: Lambda, job: Job, traps = ""): CompiledScript {
  const { scope } = job;
  const { captured } = job.lambda;
  const isStrict = needsStrictShell(lambda, job);
  const { yields, isPipeline = false } = job.needs;
  const { feedsStdin } = job.streams;
  const { dialect } = scope;
  const facts = analyse(lambda, scope);
  const isRemote = job.placement.launchers.length > 0;
  const captures = facts.isDynamic && !isRemote ? everythingIn(scope) : findCaptures(lambda, scope, captured);
  const awaitsReaders = facts.feedsProcesses && !facts.startsJobs;
  const whyApart =
    (isStrict ? "--strict" : facts.changesState) ??
    (awaitsReaders ? "it waits for a >(...)" : undefined) ??
    (isRemote ? unknownRemotely(facts, scope) : undefined);
  const compiled = compileShellText(lambda, scope, yields === "status", { isStrict, sharesShell: !whyApart });
  const { body, helpers, hasGuards } = compiled;
  const printValue = `\nset -- "$?"; ${dialect === "zsh" ? "builtin" : "command"} printf %s "$__fnsh_value"; return "$1"`;
  const code = (isStrict ? strictOptions(dialect) : "") + (lambda.kind === "template" ? body + printValue : body);
  const state = helpers + declareState(captures, isRemote ? remoteScope(scope, captures, captured) : scope);
  const definitions = defineCode(captures, scope);
  const prelude = [state, ...definitions.map(({ command }) => command)].join("\n");
  const apart = awaitsReaders ? awaitingReaders(traps + code, prelude) : `( ${traps}${code}\n\n)`;
  const { saves, restores } = resetsFor(whyApart ? new Set() : facts.scratch, scope);
  const inPlace = whyApart ? undefined : [...restores, ...forgetMatch(facts, lambda, dialect), code].join("; ");
  const callee = /^([\w:.-]+) "\$[@1]"$/.exec(inPlace ?? "")?.[1] ?? "";
  return {
    dialect,
    prelude: [traps + state, ...saves].join("\n"),
    definitions,
    body: inPlace === undefined ? withNewRandoms(apart, dialect) : `{ ${inPlace}\n\n}`,
    callee: scope.functions.has(callee) && !scope.aliases.has(callee) && !isPipeline ? callee : undefined,
    isPipeline,
    mayCallLambda: facts.isDynamic || /\blambda\b/.test(prelude.replace(/^\s*#.*/gm, "") + code),
    feedsStdin,
    hasKey: lambda.hasKey,
    groupStdin: job.groupStdin,
    isPure: !facts.reachesOutside && !feedsStdin,
    readsIndex: facts.reachesOutside || `${prelude}${code}`.includes("FNSH_INDEX"),
    hidesEcho: scope.functions.has("echo"),
    facts,
    captures,
    hasGuards,
    whyApart,
    screen: job.lambda.trustsItems ? undefined : screenFor(lambda, compiled, scope, feedsStdin, job.groupStdin),
  };
}

/** A subshell of zsh draws the same random numbers as the last one did, unless its parent draws one too. */
function withNewRandoms(subshell: ByteString, dialect: Dialect): ByteString {
  return dialect === "zsh" ? `{ : "$RANDOM"; ${subshell}; }` : subshell;
}

/** No shell waits for a `>(…)`, but each waits for all that holds the pipe of a command substitution. */
function awaitingReaders(code: ByteString, prelude: ByteString): ByteString {
  const [saved = 9, held = 8] = freeDescriptors(prelude + code);
  return `{ { __fnsh_nothing=$(exec ${held}>&1 >&${saved} ${saved}>&-; \\eval ${singleQuote(code)}); } ${saved}>&1; }`;
}

/** The far side has an environment of its own, so what a variable held there is not known. */
function unknownRemotely({ scratch }: Facts, { variables }: Scope): string | undefined {
  const name = [...scratch].find((name) => variables.has(name) || /^(?!(?:REPLY|MAPFILE|IFS)$)[A-Z]/.test(name));
  return name && `it sets ${name}`;
}

function forgetMatch({ matchesRegex }: Facts, lambda: Lambda, dialect: Dialect): string[] {
  const command = FORGET_MATCH[dialect];
  return matchesRegex && command && /match/i.test(lambda.source) ? [command] : [];
}
