import type { Blocks, ItemBlock } from "../base/item-block.js";
import { isTerminal } from "../base/terminal.js";
import { IS_WINDOWS } from "../base/windows.js";
import type { Evaluator, Printed, RunningItem } from "../run/events.js";
import { type BeforeAttempt, type Job, type Observer, workerCount } from "../run/job.js";
import { Pacer } from "../run/pacer.js";
import { startEvaluator, usesProcesses } from "../run/plan.js";
import { Policy } from "../run/policy.js";
import { applyVerb } from "../verbs/apply.js";
import type { VerbEvent } from "../verbs/events.js";
import { VERBS, type Verb } from "../verbs/table.js";
import type { CommandAnnouncer } from "./announcer.js";
import { type Description, doesArithmetic } from "./description.js";
import type { FileLedger } from "./files/ledger.js";
import { Hinter, screenForArithmetic } from "./hints/hinter.js";
import type { Host } from "./host.js";
import { openInput } from "./input/open.js";
import type { Consumer } from "./input/source.js";
import { observed } from "./observed.js";
import { type PlannedRun, planRun } from "./planned.js";
import type { Preview } from "./previews.js";
import { RunStatus } from "./run-status.js";
import { isLargeFile, whyOneThread } from "./threads/choice.js";
import type { Division } from "./threads/division.js";
import type { Reader, Tracking } from "./tracking/track.js";
import { refuseProcesses } from "./windows.js";

export type JobEvent = VerbEvent | Preview;

/** The one way from a description to events. Nothing starts until they are read. */
export async function openRun(description: Description, host: Host): Promise<Run> {
  return new Run(await planRun(description, host));
}

export class Run {
  /** Reads and writes may block, which is fastest, but keeps signal handlers and timers from running. */
  readonly mayBlock: boolean;
  /** The lambda prints to our terminal by itself. */
  readonly lendsTerminal: boolean;
  /** Only such a run can change its number of jobs, since a serial one may have lent its items the terminal and stdin. */
  readonly isParallel: boolean;
  readonly hints: Hinter;
  /** Printed aside from the items, and yet to be given out. */
  private readonly asides: VerbEvent[] = [];
  private readonly policy: Policy;
  private readonly runStatus: RunStatus;
  private evaluator: Evaluator | undefined;
  private ledger: FileLedger | undefined;
  private announcer: CommandAnnouncer | undefined;

  constructor(private readonly planned: PlannedRun) {
    const { description, host, job, plan, plans, options } = planned;
    const { startGapMs, logs } = job.controls;
    // Without a handler, a signal could come between a result and its line in the log, or leave a rename half done.
    const needsHandler = logs || description.verb === "rename";
    this.mayBlock =
      host.ownsProcess && !host.drawsOnScreen && !plans.some(usesProcesses) && !startGapMs && !needsHandler;
    const use = {
      verb: description.verb,
      form: job.lambda.form,
      lambda: plan.lambda,
      scope: job.scope,
      hasCaller: host.caller !== undefined,
      description,
      optionLambdas: options?.lambdas,
    };
    this.hints = new Hinter(use, plan, host.ownsProcess ? undefined : (printed) => this.keepAside(printed));
    this.policy = new Policy(job.controls);
    this.runStatus = new RunStatus(this.policy);
    this.isParallel = workerCount(job.placement) > 1;
    this.lendsTerminal = usesProcesses(plan) && job.streams.direct.some((descriptor) => descriptor > 0);
  }

  get status(): number {
    return this.runStatus.value;
  }

  /** Leaving them early ends the run. */
  async *events(reader: Reader): AsyncGenerator<JobEvent> {
    const { description, host, plans, grouping } = this.planned;
    if (description.action === "explain") {
      yield await (await import("./previews.js")).explainRun(this.planned);
      return;
    }
    if (IS_WINDOWS && description.action === "run") plans.forEach(refuseProcesses);
    await this.hints.giveBeforeRun();
    yield* this.asides.splice(0);
    const tracking = await this.track(reader);
    try {
      const division = host.division ?? (await this.divide());
      const reading = { blocking: this.mayBlock, signal: host.signal, beforeRead: reader.flush, feed: division?.feed };
      // A resumed run adds to a table that has its header already.
      const keepsHeader = description.input.keepsHeader && !tracking?.isResumed;
      const header = keepsHeader ? new (await import("./input/header.js")).KeptHeader() : undefined;
      const consumer = { ...this.consumer(), onHeader: header?.note };
      if (grouping && !(yield* this.runStatus.followKeys(this.withAsides(grouping.gather(reading, consumer))))) return;
      const input = grouping?.blocks() ?? (await openInput(description, reading, consumer));
      const whole = this.mayBlock ? input : untilStopped(this.lookAhead(input, tracking), host.signal);
      const blocks = await this.select(whole, tracking);
      const applied = description.action === "run" && this.apply(blocks, tracking, reader, division);
      const events = applied && (grouping?.withMembers(applied) ?? applied);
      if (events) yield* header?.before(events) ?? events;
      else yield* (await import("./previews.js")).listCommands(this.planned, blocks, this.ledger);
      if (this.ledger?.passedOver && !this.ledger.hasWork && host.ownsProcess && (await isTerminal(2)))
        await this.hints.give("everything is up to date; --force runs it anyway");
      yield* this.asides.splice(0);
      for (const printed of (await this.evaluator?.lastOutput?.()) ?? []) yield { kind: "output", ...printed };
      // What background jobs print from now on goes out by another way.
      await reader.flush();
    } finally {
      await this.close();
      tracking?.close();
      grouping?.close();
    }
  }

  /** The items that workers are running now. Their output is known only to a reader that counts. */
  running(): RunningItem[] {
    return this.evaluator?.running?.() ?? [];
  }

  async signalWorkers(signal: "STOP" | "CONT"): Promise<void> {
    await Promise.all(this.evaluators.map((evaluator) => evaluator.signalWorkers?.(signal)));
  }

  changeJobs(step: 1 | -1): void {
    for (const evaluator of this.evaluators) evaluator.changeJobs?.(step);
  }

  /** Ends whatever still runs, and resolves when it has gone. */
  async close(): Promise<void> {
    this.announcer?.close();
    await Promise.all([...this.evaluators.map((evaluator) => evaluator.close()), this.ledger?.close()]);
  }

  /** Those that have started. */
  private get evaluators(): Evaluator[] {
    const ofOptions = (this.planned.options?.lambdas ?? []).map(({ evaluator }) => evaluator);
    return [this.evaluator, ...ofOptions].filter((evaluator) => evaluator !== undefined);
  }

  private async divide(): Promise<Division | undefined> {
    const { description, job, host } = this.planned;
    const isWorthIt = description.action === "run" && this.mayBlock && isLargeFile(description);
    if (!isWorthIt || !host.threadScript || whyOneThread(this.planned)) return undefined;
    return (await import("./threads/divide.js")).divide(description, job, host, host.threadScript);
  }

  private consumer(): Consumer {
    const { description, job, plan, options } = this.planned;
    const { placement, controls } = job;
    const { printsItems }: Verb = VERBS[description.verb];
    return {
      names: plan.lambda.names,
      leadingNames: options?.leadingNames,
      jobs: workerCount(placement),
      readsNumbers: doesArithmetic(description),
      needsText: Boolean(printsItems || controls.namesItems || controls.logs || this.hasFiles),
      hint: (text) => this.hints.give(text),
      warn: (text) => this.hints.warn(text),
    };
  }

  private keepAside(printed: Printed): void {
    this.asides.push({ kind: "output", ...printed });
  }

  private get hasFiles(): boolean {
    const { writes, copies } = this.planned.description.files;
    return writes.length > 0 || copies === true;
  }

  /** A program's own source is asked for no more than is needed. A stop must not pass for the end of the list. */
  private lookAhead(input: Blocks, tracking: Tracking | undefined): Blocks {
    const { host, grouping } = this.planned;
    return tracking && host.ownsProcess && !grouping ? tracking.lookAhead(untilStopped(input, host.signal)) : input;
  }

  /** The items that are left to run, with the files that they write. */
  private async select(blocks: Blocks, tracking: Tracking | undefined): Promise<Blocks> {
    if (!this.hasFiles || !tracking) return tracking?.blocks(blocks) ?? blocks;
    const { FileLedger } = await import("./files/ledger.js");
    const { description, job, plan } = this.planned;
    const ledger = await FileLedger.open({
      description,
      job,
      lambda: plan.lambda,
      mayHint: this.hints.isOn,
      onOutput: (printed) => this.keepAside(printed),
      onSkipped: () => tracking.skip(),
    });
    this.ledger = ledger;
    return tracking.blocks(ledger.withTargets(blocks), (left) => ledger.withoutFresh(left));
  }

  private async track(reader: Reader): Promise<Tracking | undefined> {
    const { description, job, plan } = this.planned;
    if (description.log.path === undefined && !reader.onCounted && !this.hasFiles) return undefined;
    const { startTracking } = await import("./tracking/track.js");
    return startTracking(description, this.policy, reader, plan.backEnd === "processes", job.groupStdin);
  }

  private async announcerFor(reader: Reader, tracking: Tracking | undefined): Promise<CommandAnnouncer | undefined> {
    const { announces } = this.planned.description;
    if (!announces) return undefined;
    const { CommandAnnouncer } = await import("./announcer.js");
    const commandFor = (await import("./previews.js")).commandsOf(this.planned, this.ledger);
    return new CommandAnnouncer(commandFor, announces === "ask", reader.flush, () => tracking?.skip());
  }

  /** `isWhole` says that a result is right only if no item is missing, which a stop would cause. */
  private async *withAsides(events: AsyncIterable<VerbEvent>, isWhole = false): AsyncGenerator<VerbEvent> {
    for await (const event of events) {
      if (isWhole && event.kind !== "output") this.planned.host.signal.throwIfAborted();
      if (this.asides.length > 0) yield* this.asides.splice(0);
      yield event;
    }
  }

  private async *apply(
    blocks: Blocks,
    tracking: Tracking | undefined,
    reader: Reader,
    division: Division | undefined,
  ): AsyncGenerator<VerbEvent> {
    const { policy, ledger } = this;
    const { description, host, job, plan } = this.planned;
    const { verb, initial, reverses, memory, isNatural, aggregates } = description;
    const { startGapMs } = job.controls;
    const { streams }: Verb = VERBS[verb];
    const onFinished: Observer["onFinished"] = (outcomes, hasPrinted) => {
      tracking?.finished?.(outcomes, hasPrinted);
      ledger?.forget(outcomes);
    };
    this.announcer = await this.announcerFor(reader, tracking);
    const screened: Job = {
      ...job,
      observer: { ...job.observer, onFinished, watches: host.ownsProcess && reader.onCounted !== undefined },
      files: ledger,
      beforeAttempt: inTurn(this.announcer?.announce, ledger?.beforeAttempt),
      screen: await screenForArithmetic(job, verb),
    };
    this.evaluator = await startEvaluator(plan, screened, policy);
    const context = {
      evaluator: await observed(
        await this.measuring(this.evaluator),
        job,
        description,
        host,
        tracking,
        this.hints.stage(),
      ),
      blocks: startGapMs && !usesProcesses(plan) ? new Pacer(startGapMs).pace(blocks, host.signal) : blocks,
      initial,
      reverses,
      memory,
      isNatural,
      aggregates,
      isArithmetic: job.lambda.form === "arithmetic",
    };
    const events =
      verb === "rename"
        ? (await import("./rename/verb.js")).rename(context, this.planned, reader.flush)
        : (division?.apply(context, this.asides, tracking) ?? (await applyVerb(verb, context)));
    yield* this.runStatus.follow(this.withAsides(events, !streams), plan.backEnd === "processes" && streams === true);
  }

  private async measuring(evaluator: Evaluator): Promise<Evaluator> {
    const { description, options } = this.planned;
    if (!options || description.aggregates.length === 0) return evaluator;
    const { MeasuringEvaluator } = await import("../run/measuring.js");
    return new MeasuringEvaluator(evaluator, options.forMain, options.lambdas, this.policy.failsFast);
  }
}

/** The second is asked only if the first agrees. */
function inTurn(first: BeforeAttempt | undefined, second: BeforeAttempt | undefined): BeforeAttempt | undefined {
  return first && second ? async (...attempt) => (await first(...attempt)) && second(...attempt) : (first ?? second);
}

/** A stop ends the reading early, perhaps in the middle of an item. */
async function* untilStopped(blocks: Blocks, signal: AbortSignal): AsyncGenerator<ItemBlock> {
  for await (const block of blocks) {
    signal.throwIfAborted();
    yield block;
  }
  signal.throwIfAborted();
}
