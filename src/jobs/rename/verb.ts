import { quoteWord } from "../../argv/targets/posix.js";
import { toBuffer } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { hasControllingTerminal, isTerminal } from "../../base/terminal.js";
import { STDERR, STDOUT } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import type { Plan } from "../../run/plan.js";
import type { Output, VerbContext, VerbEvent } from "../../verbs/events.js";
import type { Description } from "../description.js";
import type { Host } from "../host.js";
import { History } from "./history.js";
import { Lock } from "./lock.js";
import { computeNames } from "./names.js";
import { type Operation, prepareRename, prepareUndo, Unfinished } from "./operations.js";
import type { Rename } from "./problems.js";
import { readTemplate } from "./template.js";

const LINES_AT_ONCE = 1024;
const RETRY_MS = 50;
const TRIES_IN_SILENCE = 40;

interface Setting {
  readonly job: Job;
  readonly plan: Plan;
  readonly description: Description;
  readonly host: Host;
}

/** Computes every name, checks them all, and only then renames. `flush` resolves when the output has been written. */
export async function* rename(
  context: VerbContext,
  { job, plan, description, host }: Setting,
  flush: () => Promise<void>,
): AsyncGenerator<VerbEvent> {
  const { environment, signal, ownsProcess } = host;
  const { undoes, onlyShows, asks } = description.renaming ?? {};
  if (asks && !onlyShows && !hasControllingTerminal())
    throw new UsageError("--ask needs a terminal, and this process has none");
  const start = readTemplate(plan.lambda, job);
  const history = new History(environment);
  const renames = undoes ? [] : yield* computeNames(context, start, job.controls.failFast === true);
  signal.throwIfAborted();
  const prepare = (): Operation => (undoes ? prepareUndo(history) : prepareRename(renames, history));
  if (onlyShows) {
    const { changes } = prepare();
    yield { kind: "renames", renames: changes };
    if (ownsProcess) for (const bytes of planLines(changes)) yield { kind: "output", stream: STDOUT, bytes };
    return;
  }
  // The question comes before the lock, so that it holds up nobody. The checks are made again after it.
  const agreed = asks ? prepare().changes : undefined;
  if (agreed?.length) await flush().then(() => confirm(agreed, signal));
  const lock = yield* takeLock(history, signal, flush);
  let operation: Operation;
  try {
    operation = prepare();
    if (agreed && !areSame(agreed, operation.changes))
      throw new FnshError("nothing was renamed: the plan has changed since it was shown");
    await operation.perform(signal);
  } catch (error) {
    if (!(error instanceof Unfinished && signal.aborted)) throw error;
    if (ownsProcess) yield message(error.message);
    throw signal.reason;
  } finally {
    lock.release();
  }
  yield { kind: "renames", renames: operation.changes };
  if (ownsProcess && (await isTerminal(STDERR))) yield message(summary(operation.changes.length, undoes));
}

async function* takeLock(
  history: History,
  signal: AbortSignal,
  flush: () => Promise<void>,
): AsyncGenerator<Output, Lock> {
  const lock = new Lock(history.folder);
  for (let tries = 1; ; tries++) {
    let holder: number | undefined;
    try {
      holder = lock.tryToTake();
    } catch (error) {
      throw history.cannotWrite(error);
    }
    if (holder === undefined) return lock;
    if (tries === TRIES_IN_SILENCE) {
      yield message(`waiting for another rename, in process ${holder}`);
      await flush();
    }
    // At random, so that two that have met do not meet again.
    await new Promise((resolve) => setTimeout(resolve, Math.random() * RETRY_MS));
    signal.throwIfAborted();
  }
}

async function confirm(changes: readonly Rename[], signal: AbortSignal): Promise<void> {
  const { askOnTerminal } = await import("../question.js");
  const plan = Buffer.concat([...planLines(changes)]).toString("latin1");
  const answer = await askOnTerminal(`${plan}Rename ${files(changes.length)}? [y/N] `, () => signal.aborted);
  signal.throwIfAborted();
  if (!/^\s*y/i.test(answer)) throw new FnshError("nothing was renamed");
}

function* planLines(changes: readonly Rename[]): Generator<Buffer> {
  const line = ({ from, to }: Rename): string => `${quoteWord(from, true)} -> ${quoteWord(to, true)}\n`;
  for (let first = 0; first < changes.length; first += LINES_AT_ONCE)
    yield toBuffer(
      changes
        .slice(first, first + LINES_AT_ONCE)
        .map(line)
        .join(""),
    );
}

function areSame(these: readonly Rename[], those: readonly Rename[]): boolean {
  return (
    these.length === those.length && these.every(({ from, to }, at) => from === those[at].from && to === those[at].to)
  );
}

function summary(count: number, undoes = false): string {
  if (undoes) return `gave ${files(count)} ${count === 1 ? "its old name" : "their old names"}`;
  return count === 0 ? "no name changes" : `renamed ${files(count)}; to take that back: fnsh rename --undo`;
}

function files(count: number): string {
  return count === 1 ? "1 file" : `${count} files`;
}

function message(text: string): Output {
  return { kind: "output", stream: STDERR, bytes: Buffer.from(`fnsh: ${text}\n`) };
}
