import type { ByteString } from "../base/bytes.js";
import { type Blocks, type Item, type ItemBlock, itemAt } from "../base/item-block.js";
import { isTerminal } from "../base/terminal.js";
import { IS_WINDOWS } from "../base/windows.js";
import { type Evaluator, type Printed, type RunningItem, STDERR } from "../run/events.js";
import { type BeforeAttempt, type Job, type Observer, workerCount } from "../run/job.js";
import { Pacer } from "../run/pacer.js";
import { type Plan, planJob, startEvaluator, usesProcesses } from "../run/plan.js";
import { Policy } from "../run/policy.js";
import { applyVerb } from "../verbs/apply.js";
import type { VerbEvent } from "../verbs/events.js";
import { VERBS, type Verb } from "../verbs/table.js";
import type { CommandAnnouncer } from "./announcer.js";
import { type Description, doesArithmetic } from "./description.js";
import type { FileLedger } from "./files/ledger.js";
import type { GroupingByKey } from "./groups/by.js";
import { checkComparisons, Hinter, screenForArithmetic, withHint } from "./hints/hinter.js";
import type { Host } from "./host.js";
import { openInput } from "./input/open.js";
import type { Consumer } from "./input/source.js";
import { jobFor } from "./job.js";
import { observed } from "./observed.js";
import type { OptionLambdas } from "./option-lambdas.js";
import { describeThreads, isLargeFile, whyOneThread } from "./threads/choice.js";
import type { Division } from "./threads/division.js";
import type { Reader, Tracking } from "./tracking/track.js";
import { refuseOptions, refuseProcesses } from "./windows.js";

/** In place of a run: one item's command, or the explanation. It has no last newline. */
export interface Preview {
  readonly kind: "preview";
  readonly text: ByteString;
}

export type JobEvent = VerbEvent | Preview;

/** The one way from a description to events. Nothing starts until they are read. */
export async function openRun(description: Description, host: Host): Promise<Run> {
  if (IS_WINDOWS) refuseOptions(description);
  const job = await jobFor(description, host);
  const plan = await planJob(job).catch((error: unknown) => {
    throw withHint(error, job);
  });
  await checkComparisons(plan.lambda, description.verb, job.scope);
  const { optionLambdas: texts, input } = description;
  const options =
    texts.length > 0 ? await (await import("./option-lambdas.js")).planOptionLambdas(texts, input, job) : undefined;
  const grouping =
    options && input.isKeyed ? new (await import("./groups/by.js")).GroupingByKey(description, options) : undefined;
  return new Run(description, host, { ...job, groupStdin: grouping?.stdin }, plan, options, grouping);
}

export class Run {
  /** So far: that of the last failure in input order, or 1 for a verb's no. */
  status = 0;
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
  private lastFailed = 0;
  private evaluator: Evaluator | undefined;
  private ledger: FileLedger | undefined;
  private announcer: CommandAnnouncer | undefined;

  constructor(
    private readonly description: Description,
    private readonly host: Host,
    private readonly job: Job,
    private readonly plan: Plan,
    private readonly options?: OptionLambdas,
    private readonly grouping?: GroupingByKey,
  ) {
    const { startGapMs, logs } = job.controls;
    // Without a handler, a signal could come between a result and its line in the log, or leave a rename half done.
    const needsHandler = logs || description.verb === "rename";
    this.mayBlock =
      host.ownsProcess && !host.drawsOnScreen && !this.plans.some(usesProcesses) && !startGapMs && !needsHandler;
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
    this.isParallel = workerCount(job.placement) > 1;
    this.lendsTerminal = usesProcesses(plan) && job.streams.direct.some((descriptor) => descriptor > 0);
  }

  /** Leaving them early ends the run. */
  async *events(reader: Reader): AsyncGenerator<JobEvent> {
    const { description, host, job, plan } = this;
    if (description.action === "explain") {
      const { explain } = await import("../run/explain.js");
      const threads =
        host.threadScript && !usesProcesses(plan) ? describeThreads(description, this.plans, job.scope) : undefined;
      yield { kind: "preview", text: await explain(plan, job, this.options?.lambdas, threads) };
      return;
    }
    if (IS_WINDOWS && description.action === "run") this.plans.forEach(refuseProcesses);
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
      if (this.grouping && !(yield* this.gather(this.grouping.gather(reading, consumer)))) return;
      const input = this.grouping?.blocks() ?? (await openInput(description, reading, consumer));
      const whole = this.mayBlock ? input : untilStopped(this.lookAhead(input, tracking), host.signal);
      const blocks = await this.select(whole, tracking);
      const applied = description.action === "run" && this.apply(blocks, tracking, reader, division);
      const events = applied && (this.grouping?.withMembers(applied) ?? applied);
      yield* events ? (header?.before(events) ?? events) : this.listCommands(blocks);
      if (this.ledger?.passedOver && !this.ledger.hasWork && host.ownsProcess && (await isTerminal(2)))
        await this.hints.give("everything is up to date; --force runs it anyway");
      yield* this.asides.splice(0);
      for (const printed of (await this.evaluator?.lastOutput?.()) ?? []) yield { kind: "output", ...printed };
      // What background jobs print from now on goes out by another way.
      await reader.flush();
    } finally {
      await this.close();
      tracking?.close();
      this.grouping?.close();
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
    const ofOptions = (this.options?.lambdas ?? []).map(({ evaluator }) => evaluator);
    return [this.evaluator, ...ofOptions].filter((evaluator) => evaluator !== undefined);
  }

  private get plans(): Plan[] {
    return [this.plan, ...(this.options?.lambdas ?? []).map(({ plan }) => plan)];
  }

  private async divide(): Promise<Division | undefined> {
    const { description, job, host } = this;
    const isWorthIt = description.action === "run" && this.mayBlock && isLargeFile(description);
    if (!isWorthIt || !host.threadScript || whyOneThread(description, this.plans, job.scope)) return undefined;
    return (await import("./threads/divide.js")).divide(description, job, host, host.threadScript);
  }

  private consumer(): Consumer {
    const { placement, controls } = this.job;
    const { printsItems }: Verb = VERBS[this.description.verb];
    return {
      names: this.plan.lambda.names,
      leadingNames: this.options?.leadingNames,
      jobs: workerCount(placement),
      readsNumbers: doesArithmetic(this.description),
      needsText: Boolean(printsItems || controls.namesItems || controls.logs || this.hasFiles),
      hint: (text) => this.hints.give(text),
      warn: (text) => this.hints.warn(text),
    };
  }

  private keepAside(printed: Printed): void {
    this.asides.push({ kind: "output", ...printed });
  }

  private get hasFiles(): boolean {
    return this.description.files.writes.length > 0 || this.description.files.copies === true;
  }

  /** A program's own source is asked for no more than is needed. A stop must not pass for the end of the list. */
  private lookAhead(input: Blocks, tracking: Tracking | undefined): Blocks {
    const { ownsProcess, signal } = this.host;
    return tracking && ownsProcess && !this.grouping ? tracking.lookAhead(untilStopped(input, signal)) : input;
  }

  /** The items that are left to run, with the files that they write. */
  private async select(blocks: Blocks, tracking: Tracking | undefined): Promise<Blocks> {
    if (!this.hasFiles || !tracking) return tracking?.blocks(blocks) ?? blocks;
    const { FileLedger } = await import("./files/ledger.js");
    const ledger = await FileLedger.open({
      description: this.description,
      job: this.job,
      lambda: this.plan.lambda,
      mayHint: this.hints.isOn,
      onOutput: (printed) => this.keepAside(printed),
      onSkipped: () => tracking.skip(),
    });
    this.ledger = ledger;
    return tracking.blocks(ledger.withTargets(blocks), (left) => ledger.withoutFresh(left));
  }

  private async track(reader: Reader): Promise<Tracking | undefined> {
    if (this.description.log.path === undefined && !reader.onCounted && !this.hasFiles) return undefined;
    const { startTracking } = await import("./tracking/track.js");
    return startTracking(this.description, this.policy, reader, this.plan.backEnd === "processes", this.job.groupStdin);
  }

  private async commandPrinter(): Promise<(item: Item) => ByteString> {
    const { commandPrinter } = await import("../run/dry-run/command.js");
    const commandFor = commandPrinter(this.plan.lambda, { ...this.job, files: this.ledger });
    return (item) => commandFor(item).replace(/\n$/, "");
  }

  private async announcerFor(reader: Reader, tracking: Tracking | undefined): Promise<CommandAnnouncer | undefined> {
    const { announces } = this.description;
    if (!announces) return undefined;
    const { CommandAnnouncer } = await import("./announcer.js");
    return new CommandAnnouncer(await this.commandPrinter(), announces === "ask", reader.flush, () => tracking?.skip());
  }

  private async *listCommands(blocks: Blocks): AsyncGenerator<Preview> {
    const commandFor = await this.commandPrinter();
    const forMain = this.description.aggregates.length > 0 ? this.options?.forMain : undefined;
    for await (const whole of blocks) {
      const block = forMain?.(whole) ?? whole;
      for (let position = 0; position < block.items.count; position++)
        yield { kind: "preview", text: commandFor(itemAt(block, position)) };
    }
  }

  /** Passes on what becomes of the items' keys, and tells whether the groups may run. */
  private async *gather(events: AsyncIterable<VerbEvent>): AsyncGenerator<VerbEvent, boolean> {
    for await (const event of events) {
      yield* this.asides.splice(0);
      yield event;
      if (event.kind !== "failure") continue;
      this.status = event.status;
      this.policy.countFailure("happened");
      const consequence = this.policy.countFailure("reported");
      if (consequence === "drain") yield { kind: "output", stream: STDERR, bytes: this.policy.notice };
      if (consequence !== "none") return false;
    }
    return true;
  }

  private async *apply(
    blocks: Blocks,
    tracking: Tracking | undefined,
    reader: Reader,
    division: Division | undefined,
  ): AsyncGenerator<VerbEvent> {
    const { job, plan, policy, ledger } = this;
    const { verb, initial, reverses, memory } = this.description;
    const { startGapMs } = job.controls;
    const { streams }: Verb = VERBS[verb];
    const onFinished: Observer["onFinished"] = (outcomes, hasPrinted) => {
      tracking?.finished?.(outcomes, hasPrinted);
      ledger?.forget(outcomes);
    };
    this.announcer = await this.announcerFor(reader, tracking);
    const screened: Job = {
      ...job,
      observer: { ...job.observer, onFinished, watches: this.host.ownsProcess && reader.onCounted !== undefined },
      files: ledger,
      beforeAttempt: inTurn(this.announcer?.announce, ledger?.beforeAttempt),
      screen: await screenForArithmetic(job, verb),
    };
    this.evaluator = await startEvaluator(plan, screened, policy);
    const context = {
      evaluator: await observed(
        await this.measuring(this.evaluator),
        job,
        this.description,
        this.host,
        tracking,
        this.hints.stage(),
      ),
      blocks: startGapMs && !usesProcesses(plan) ? new Pacer(startGapMs).pace(blocks, this.host.signal) : blocks,
      initial,
      reverses,
      memory,
      isNatural: this.description.isNatural,
      aggregates: this.description.aggregates,
      isArithmetic: job.lambda.form === "arithmetic",
    };
    const events =
      verb === "rename"
        ? (await import("./rename/verb.js")).rename(
            context,
            { job, plan, description: this.description, host: this.host },
            reader.flush,
          )
        : (division?.apply(context, this.asides, tracking) ?? (await applyVerb(verb, context)));
    for await (const event of events) {
      // A stop leaves gaps among the items, so only a result that stands on its own is still right.
      if (!streams && event.kind !== "output") this.host.signal.throwIfAborted();
      if (this.asides.length > 0) yield* this.asides.splice(0);
      this.judge(event);
      yield policy.failsFast && event.kind === "failure" ? { ...event, endsRun: true } : event;
      // Workers stop by themselves, and still owe us the items that had finished.
      if (event.kind !== "failure" || (plan.backEnd === "processes" && streams)) continue;
      const consequence = policy.countFailure("reported");
      if (consequence === "drain") yield { kind: "output", stream: STDERR, bytes: policy.notice };
      if (consequence !== "none") return;
    }
  }

  private async measuring(evaluator: Evaluator): Promise<Evaluator> {
    if (!this.options || this.description.aggregates.length === 0) return evaluator;
    const { MeasuringEvaluator } = await import("../run/measuring.js");
    return new MeasuringEvaluator(evaluator, this.options.forMain, this.options.lambdas, this.policy.failsFast);
  }

  private judge(event: VerbEvent): void {
    if (event.kind === "no") this.status ||= 1;
    if (event.kind !== "failure" || event.item.index < this.lastFailed) return;
    this.status = event.status;
    this.lastFailed = event.item.index;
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
