import type { ByteString } from "../../base/bytes.js";
import { Interrupted } from "../../base/errors.js";
import { readEnvironment } from "../../base/invocation.js";
import { isTerminal } from "../../base/terminal.js";
import { arrayName } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { Output, writeAll } from "../../items/output.js";
import type { Request } from "../../jobs/options/describe.js";
import { optionsOfVerb } from "../../jobs/options/table.js";
import { openRun, type Run } from "../../jobs/run.js";
import type { Setup } from "../../jobs/threads/shared.js";
import { within } from "../../run/within.js";
import type { Verdict } from "../command.js";
import { keepMemoryFlat } from "../memory.js";
import { changeJobsOnSignals, continueTogether, endOnSignals, hangUpWithParent, stopTogether } from "../signals.js";
import { FailureList } from "../verb/failure-list.js";
import { Printer } from "../verb/printer.js";
import type { Progress } from "../verb/progress/progress.js";
import { doubtfulItems, parseRequest } from "../verb/request.js";

const CHECK_MS = 100;
const STUCK_MS = 2000;
/** With this first word, the calling shell asks only about the slips of a run that it will do itself. */
const ONLY_HINTS = "__fnsh_hint";

/** In the bundle, the URL is a path. */
const THREAD_SCRIPT = import.meta.url.replace(/commands.verb\.cjs$/, "thread.cjs");

export async function run(args: readonly ByteString[], command: string, caller?: Caller): Promise<Verdict> {
  const onlyHints = caller !== undefined && args[0] === ONLY_HINTS;
  const request = await parseRequest(command, onlyHints ? args.slice(1) : args);
  if (request === "help") return request;
  const { presentation, input, action } = request;
  const into = arrayName(presentation.into, caller);
  const controller = new AbortController();
  const environment = readEnvironment();
  const opened = await openRun(request, {
    environment,
    signal: controller.signal,
    caller: caller && (await import("../../caller/scope.js")).asCallingShell(caller, environment),
    ownsProcess: true,
    drawsOnScreen: presentation.progress === "always",
    threadScript: presentation.quotes || into ? undefined : THREAD_SCRIPT,
  });
  const keepsAssignments = onlyHints && command !== "mapf";
  const hints = await opened.hints.giveBeforeRun({ items: doubtfulItems(request, args), keepsAssignments });
  const warning = hints.find(({ harm }) => harm !== undefined);
  // With --ask, each item has a question of its own.
  const isAsked = request.announces === "ask" && !warning?.asksInScripts;
  if (warning && action === "run" && !isAsked) await (await import("../verb/question.js")).askDespite(warning);
  if (onlyHints) return 0;
  const output: Output = new Output({
    blocking: opened.mayBlock,
    onError: (error) => controller.abort(error),
    beforeWrite: (descriptor, bytes) => progress?.beforeWrite(descriptor, bytes),
  });
  const progress = await progressFor(request, opened, output);
  const printer = new Printer(output, {
    terminator: input.terminator,
    quotes: presentation.quotes ?? false,
    hasBlocks: input.grouping?.by === "bytes" && !input.isKeyed,
    into: action === "run" ? into : undefined,
  });
  const failures = new FailureList();
  let isStopped = false;
  const print = async (): Promise<void> => {
    try {
      const reader = { flush: () => output.flush(), onCounted: progress?.counted.bind(progress) };
      for await (const event of opened.events(reader)) {
        // What a rename says of itself comes after the bar's summary.
        if (event.kind === "renames") await progress?.close();
        if (event.kind === "failure") failures.add(event);
        await printer.print(event);
      }
    } finally {
      await printer.finish(isStopped).finally(() => progress?.close());
    }
    if (failures.first.length === 0 || isStopped || presentation.progress === "never" || !(await isTerminal(2))) return;
    if (failures.text && !progress?.summarizes) await writeAll(2, Buffer.from(failures.text));
    await opened.hints.giveAfterFailures(failures.first);
  };
  if (opened.isParallel) changeJobsOnSignals((step) => opened.changeJobs(step));
  if (!opened.mayBlock) {
    endOnSignals(async (signal) => {
      isStopped = true;
      progress?.hide();
      controller.abort(new Interrupted(signal));
      await unlessStuck(printing, output);
      await opened.close();
      await progress?.close();
    });
    stopTogether((signal) => opened.signalWorkers(signal));
    keepMemoryFlat();
    if (caller) hangUpWithParent();
    if (caller?.dialect === "zsh") continueTogether();
  }
  const printing = print();
  // After a signal we die of that, and not of whatever else goes wrong.
  await printing.finally(() => isStopped && new Promise(() => {}));
  return opened.status;
}

/** In a helper thread, which shares this bundle for the sake of its code cache. */
export async function runThread(setup: Setup): Promise<void> {
  await (await import("../../jobs/threads/helper-thread.js")).help(setup);
}

/** Waits for the last of the output, but not for a reader that has stopped reading. */
async function unlessStuck(printing: Promise<void>, output: Output): Promise<void> {
  const settled = (promise: Promise<void>): Promise<void> => promise.catch(() => {});
  while (!(await within(CHECK_MS, settled(printing)))) if (!(await within(STUCK_MS, settled(output.flush())))) return;
}

async function progressFor(request: Request, opened: Run, output: Output): Promise<Progress | undefined> {
  const { progress } = request.presentation;
  const hasProgress = optionsOfVerb(request.verb).some(({ name }) => name === "progress");
  if (!hasProgress || progress === "never" || request.action !== "run") return undefined;
  const style = { isAskedFor: progress === "always", drawsBar: !opened.lendsTerminal && (await isTerminal(2)) };
  if (!style.isAskedFor && !style.drawsBar) return undefined;
  const { Progress } = await import("../verb/progress/progress.js");
  return new Progress(output, { ...style, description: request, running: () => opened.running() });
}
