import { show } from "../argv/visible.js";
import { toText } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { hasControllingTerminal, isTerminal } from "../base/terminal.js";
import { type Scope, scopeFromEnvironment } from "../lambda/scope.js";
import { predicateFailed } from "../run/controls.js";
import type { Job, Needs, Placement, Streams } from "../run/job.js";
import { describeShell, findShell } from "../run/shell.js";
import { VERBS, type Verb } from "../verbs/table.js";
import { type Description, pathsOf } from "./description.js";
import type { Host } from "./host.js";
import { jobsOn } from "./per-core.js";

/** Settles all that a description leaves to the machine: the shell, the scope, the cores and the terminal. */
export async function jobFor(description: Description, host: Host): Promise<Job> {
  const { lambda, controls, log } = description;
  const placement = await placementFor(description, host);
  const { dialect } = placement.shell;
  const scope = host.caller?.scopeFor(dialect) ?? scopeFromEnvironment(dialect, host.environment);
  checkCaptured(lambda.captured, scope, host);
  return {
    lambda: {
      ...lambda,
      hasRecords: description.input.records !== undefined,
      hasColumns: hasColumns(description),
      hasKey: description.input.isKeyed,
    },
    scope,
    needs: needsOf(description, host),
    placement,
    controls: { ...controls, logs: log.path !== undefined, namesItems: namesItems(description) },
    streams: await streamsFor(description, placement, host),
    observer: { signal: host.signal },
  };
}

async function placementFor({ verb, placement }: Description, host: Host): Promise<Placement> {
  const { caller, environment } = host;
  const isRemote = placement.launchers.length > 0;
  const usual = (isRemote ? caller?.dialect : caller?.program) ?? (environment.get("FNSH_SHELL") || undefined);
  const named = placement.shell ?? (usual && toText(usual));
  const jobs =
    typeof placement.jobs === "number"
      ? placement.jobs
      : jobsOn((await import("../system/machine/cores.js")).usableCores(), placement.jobs);
  return {
    shell: isRemote ? describeShell(named ?? "bash") : findShell(named, process.env.PATH),
    anyShell: named === undefined,
    startsNothing: host.division !== undefined,
    jobs: verb === "pipe" ? 1 : jobs,
    launchers: isRemote ? (await import("./launchers.js")).launchersFor(placement, environment) : [],
  };
}

function hasColumns({ input: { records, grouping, lists, source }, lambda }: Description): boolean {
  // A program's items may be arrays, which a second parameter shows.
  const takesRows = source.kind === "blocks" && /^\| *\w+ +\w|\$\{?[2-9]/.test(lambda.source);
  return records !== undefined || grouping?.by === "count" || lists.length > 0 || takesRows;
}

function namesItems({ controls, results }: Description): boolean {
  return Boolean(controls.tags || controls.isLive) || results !== undefined;
}

function checkCaptured(names: readonly string[], { functions, aliases, variables }: Scope, { caller }: Host): void {
  const unknown = names.find((name) => !functions.has(name) && !aliases.has(name) && !variables.has(name));
  if (unknown === undefined) return;
  throw new UsageError(
    `--capture: there is no function or variable ${show(unknown)}${caller ? "" : " in the environment"}`,
  );
}

function needsOf(
  { verb, input, placement, controls, files, results, announces }: Description,
  { environment }: Host,
): Needs {
  const { yields, settledBy }: Verb = VERBS[verb];
  // `all` goes on after a failure, which is no answer.
  const settles = (status: number): boolean =>
    (status === 0) === settledBy && !(verb === "all" && predicateFailed(status));
  const reasonsForShell = [
    verb === "pipe" && "the stages of a pipeline are processes",
    environment.get("FNSH_NATIVE") === "0" && "FNSH_NATIVE is 0",
    placement.launchers.length > 0 && "it runs through a launcher",
    input.grouping?.by === "bytes" && "it reads blocks on stdin",
    controls.retries && "a second try may end differently",
    files.writes.length > 0 && "it writes files",
    results !== undefined && "each item's output is kept",
    announces !== undefined && "each item is announced",
  ];
  return {
    yields,
    terminator: input.terminator,
    settles: settledBy === undefined ? undefined : settles,
    fullPrecision: verb === "sortby",
    notation: input.records && !input.records.format.startsWith("json") ? { decimal: input.decimal } : undefined,
    isPipeline: verb === "pipe",
    needsShell: reasonsForShell.find((reason) => typeof reason === "string"),
  };
}

async function streamsFor(description: Description, { jobs, launchers }: Placement, host: Host): Promise<Streams> {
  const { verb, input, readsTerminal } = description;
  const feedsStdin = input.grouping?.by === "bytes";
  const sharesStdout = host.ownsProcess;
  if (description.announces === "ask" && description.action === "run" && !hasControllingTerminal())
    throw new UsageError("--ask needs a terminal, and this process has none");
  if (launchers.length > 0) return { feedsStdin, sharesStdout, direct: [] };
  if (!host.ownsProcess) return { feedsStdin, direct: verb === "pipe" ? [0] : [], stdin: host.stdin };
  if (readsTerminal && description.action === "run" && !hasControllingTerminal())
    throw new UsageError("--tty needs a terminal, and this process has none");
  const isAlone = jobs === 1 && (verb === "each" || verb === "pipe");
  return {
    feedsStdin,
    sharesStdout,
    readsTerminal,
    keepsApart: description.results !== undefined,
    // A time limit leaves out the wait for a slow reader, which we must see for that.
    mayLendStdout: isAlone && !looksAtOutput(description, host) && !description.controls.timeout,
    direct: isAlone ? await directStreams(description, host) : [],
    descriptorHints: input.source.kind === "words" ? input.source.words.filter((word) => word.includes("/fd/")) : [],
  };
}

/** One item at a time can have the caller's stdin and terminal, as in a loop, unless we need them ourselves. */
async function directStreams(description: Description, host: Host): Promise<number[]> {
  const { input, readsTerminal } = description;
  const direct = readsTerminal || input.grouping?.by === "bytes" || pathsOf(input).includes("-") ? [] : [0];
  if (looksAtOutput(description, host)) return direct;
  for (const descriptor of [1, 2]) if (await isTerminal(descriptor)) direct.push(descriptor);
  return direct;
}

function looksAtOutput(description: Description, host: Host): boolean {
  return Boolean(namesItems(description) || description.controls.retries || host.drawsOnScreen);
}
