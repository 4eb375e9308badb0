import type { ByteString } from "../../base/bytes.js";
import { readEnvironment } from "../../base/invocation.js";
import { isTerminal } from "../../base/terminal.js";
import { arrayName } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { Output } from "../../items/output.js";
import type { Request } from "../../jobs/options/describe.js";
import { optionsOfVerb } from "../../jobs/options/table.js";
import { openRun, type Run } from "../../jobs/run.js";
import type { Verdict } from "../command.js";
import { keepMemoryFlat } from "../memory.js";
import { endOnSignals, hangUpWithParent, stopTogether } from "../signals.js";
import { Printer } from "../verb/printer.js";
import type { Progress } from "../verb/progress/progress.js";
import { parseRequest } from "../verb/request.js";

export async function run(args: readonly ByteString[], command: string, caller?: Caller): Promise<Verdict> {
  const request = await parseRequest(command, args);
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
  });
  const output: Output = new Output({
    blocking: opened.mayBlock,
    onError: (error) => controller.abort(error),
    beforeWrite: (descriptor, bytes) => progress?.beforeWrite(descriptor, bytes),
  });
  const progress = await progressFor(request, opened, output);
  const printer = new Printer(output, {
    terminator: input.terminator,
    quotes: presentation.quotes ?? false,
    hasBlocks: input.grouping?.by === "bytes",
    into: action === "run" ? into : undefined,
  });
  if (!opened.mayBlock) {
    endOnSignals(() => opened.close().then(() => progress?.close()));
    stopTogether((signal) => opened.signalWorkers(signal));
    keepMemoryFlat();
    if (caller) hangUpWithParent();
  }
  try {
    const reader = { flush: () => output.flush(), onCounted: progress?.counted.bind(progress) };
    for await (const event of opened.events(reader)) await printer.print(event);
  } finally {
    await printer.finish().finally(() => progress?.close());
  }
  return opened.status;
}

async function progressFor(request: Request, { lendsTerminal }: Run, output: Output): Promise<Progress | undefined> {
  const { progress } = request.presentation;
  const hasProgress = optionsOfVerb(request.verb).some(({ name }) => name === "progress");
  if (!hasProgress || progress === "never" || request.action !== "run") return undefined;
  const style = { isAskedFor: progress === "always", drawsBar: !lendsTerminal && (await isTerminal(2)) };
  if (!style.isAskedFor && !style.drawsBar) return undefined;
  return new (await import("../verb/progress/progress.js")).Progress(output, style);
}
