import { show } from "../argv/visible.js";
import { type ByteString, toText } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { isTerminal } from "../base/terminal.js";
import type { Caller } from "../caller/message.js";
import { readEnvironment } from "../cli/invocation.js";
import { type Request, readsStdin, terminatorOf } from "../cli/verb/request.js";
import { type Scope, scopeFromEnvironment } from "../lambda/scope.js";
import type { Controls } from "../run/controls.js";
import type { Job } from "../run/plan.js";
import { describeShell, findShell } from "../run/shell.js";
import { needsOf } from "../verbs/apply.js";
import { parseControls } from "./options/values.js";

export async function jobFor(request: Request, caller: Caller | undefined, signal: AbortSignal): Promise<Job> {
  const { options } = request;
  const environment = readEnvironment();
  const isRemote = ["via", "ssh", "slurm"].some((name) => options.has(name));
  const launchers = isRemote ? (await import("./launchers.js")).parseLaunchers(options, environment) : [];
  const named =
    options.get("shell") ??
    (isRemote ? caller?.dialect : caller?.program) ??
    (environment.get("FNSH_SHELL") || undefined);
  const shell = isRemote ? describeShell(toText(named ?? "bash")) : findShell(named && toText(named), process.env.PATH);
  const scope = caller
    ? (await import("../caller/scope.js")).scopeFromCaller(caller, shell.dialect, environment)
    : scopeFromEnvironment(shell.dialect, environment);
  const jobs = await parseJobs(options.get("jobs") ?? "1");
  const controls = parseControls(options);
  const feedsStdin = options.has("pipe");
  const needs = needsOf(request.verb, process.env);
  const reasons = [
    isRemote && "it runs through a launcher",
    feedsStdin && "it reads blocks on stdin",
    controls.retries && "a second try may end differently",
  ];
  const isAlone = jobs === 1 && !isRemote && !feedsStdin && (request.verb === "each" || request.verb === "pipe");
  return {
    ...needs,
    needsShell: needs.needsShell ?? reasons.find((reason) => typeof reason === "string"),
    source: request.lambda,
    form: request.form,
    shell,
    anyShell: named === undefined,
    scope,
    captured: checkCaptured(options.all("capture"), scope, caller),
    terminator: terminatorOf(request),
    jobs: request.verb === "pipe" ? 1 : jobs,
    launchers,
    controls,
    feedsStdin,
    direct: isAlone ? await directStreams(request, controls) : [],
    descriptorHints: isRemote ? undefined : (request.items?.filter((item) => item.includes("/fd/")) ?? []),
    signal,
  };
}

async function parseJobs(text: ByteString): Promise<number> {
  if (text === "auto") return (await import("node:os")).availableParallelism();
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UsageError(`-j expects a number above 0 or "auto", got ${show(text)}`);
}

function checkCaptured(
  names: string[],
  { functions, aliases, variables }: Scope,
  caller: Caller | undefined,
): string[] {
  const unknown = names.find((name) => !functions.has(name) && !aliases.has(name) && !variables.has(name));
  if (unknown === undefined) return names;
  throw new UsageError(
    `--capture: there is no function or variable ${show(unknown)}${caller ? "" : " in the environment"}`,
  );
}

/** One item at a time can have the caller's stdin and terminal to itself, as in a loop, unless we must see its output. */
async function directStreams(request: Request, { tags, retries }: Controls): Promise<number[]> {
  if (readsStdin(request) || ["zip", "cross"].some((name) => request.options.all(name).includes("-"))) return [];
  const direct = [0];
  if (tags || retries || request.options.has("progress")) return direct;
  for (const descriptor of [1, 2]) if (await isTerminal(descriptor)) direct.push(descriptor);
  return direct;
}
