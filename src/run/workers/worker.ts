import { type ByteString, toBuffer } from "../../base/bytes.js";
import { ignoredSignals } from "../../base/inherited.js";
import type { ItemBlock } from "../../base/item-block.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { STDERR, STDOUT, type Stream } from "../events.js";
import type { Launcher } from "../job.js";
import { randomName } from "../temporary.js";
import { within } from "../within.js";
import { batchCommands, fedCommands } from "./batch/commands.js";
import { Connection } from "./connection.js";
import { type Layout, layOut } from "./descriptors.js";
import type { Copier, CopyListener } from "./files/copy/copier.js";
import type { Guardian } from "./guardian.js";
import { type MarkKind, MarkScanner } from "./marks.js";
import { type Program, serveCommands, startCommands } from "./program.js";
import type { WorkerSettings } from "./settings.js";
import type { Start } from "./start/process.js";

/** Why a worker did not start: the cause that we found, or the last that it printed. */
export type Complaint = string | { readonly stdout: string; readonly stderr: string };

export interface WorkerListener extends CopyListener {
  ready(): void;
  /** `bytes` is reused after the call. */
  printed(stream: Stream, bytes: Buffer, start: number, end: number): void;
  itemEnded(status: number, fault?: string): void;
  /** All that one read brought has been told. */
  caughtUp(): void;
  /** A status other than 0 belongs to an item that made the shell drop the rest. */
  batchEnded(status: number): void;
  /** `isCutOff` means that the launcher went, and not the shell behind it. */
  died(status: number, isCutOff: boolean): void;
  /** It died before it was ready, and printed this. */
  failedToStart(complaint: Complaint): void;
}

const MAX_COMPLAINT = 4000;
/** How long the far side gets to end its own processes. */
const FAR_SIDE_MS = 1500;
const LINGER_MS = 200;

/** One long-lived shell: our side of shell/worker/loop.sh and shell/worker/remote.sh. */
export class Worker {
  /** Whether the rest of a batch can be taken back from it. Unknown until it is ready. */
  isGated = false;
  private readonly secret = randomName();
  private readonly layout: Layout;
  private readonly connection: Connection;
  private readonly scanners = { [STDOUT]: this.scan(STDOUT), [STDERR]: this.scan(STDERR) };
  /** These marks come on both streams. */
  private readonly awaited = { ready: 2, batchEnded: 0 };
  private program: Program;
  private batchStatus = 0;
  private stdin: Buffer | undefined;
  /** How the shell behind a launcher ended. */
  private farStatus: number | undefined;
  private isRecalled = false;
  private isDismissed = false;
  private readonly complaints = { [STDOUT]: "", [STDERR]: "" };

  constructor(
    private readonly settings: WorkerSettings,
    private readonly slot: number,
    private readonly launcher: Launcher | undefined,
    start: Start,
    private readonly guardian: Guardian,
    private readonly listener: WorkerListener,
    private readonly copier?: Copier,
  ) {
    this.program = settings.program;
    // Nothing else may get into a file that comes on stdout.
    this.layout = layOut(copier ? { ...settings.wiring, mergesStderr: false } : settings.wiring);
    if (copier) guardian.setVariable("__fnsh_patience", `${Math.ceil(settings.graceMs + FAR_SIDE_MS)}`);
    this.connection = new Connection(
      launcher ? shielded([...launcher.command, "sh"]) : settings.command,
      start,
      this.layout,
      guardian,
      {
        received: (stream, chunk) => {
          this.scanners[stream].scan(chunk);
          listener.caughtUp();
          // The batch has ended on stderr, so a nap would only keep the worker idle.
          if (stream === STDERR && this.awaited.batchEnded === 1) this.connection.readers[0].wake();
        },
        exited: (status, problem) => this.exited(status, launcher !== undefined, problem),
      },
    );
    if (launcher)
      this.send(
        serveCommands(
          settings.command,
          this.secret,
          launcher.folder,
          settings.programForSh !== undefined,
          settings.graceMs,
          copier?.folder,
        ),
      );
    else this.sendProgram();
  }

  get isReady(): boolean {
    return this.awaited.ready === 0;
  }

  get tree(): string {
    return this.connection.tree;
  }

  /** Resolves when nothing is left that could print. */
  awaitSilence(): Promise<unknown> {
    return Promise.all(this.connection.readers.map((reader) => reader.awaitEnd()));
  }

  run(block: ItemBlock, from: number, to: number): void {
    if (this.isRecalled) this.connection.setGate(true);
    this.isRecalled = false;
    this.awaited.batchEnded = 2;
    this.batchStatus = 0;
    const { bytes, starts, ends } = block.items;
    if (this.program.feedsStdin) this.stdin = bytes.subarray(starts[from], ends[from]);
    if (this.copier) this.copier.run(block, from, this.program, this.connection, this.listener);
    else this.send(this.stdin ? fedCommands(block, from) : batchCommands(this.program.dialect, block, from, to));
  }

  /**
   * Has the worker stop after the item that it is on. It reports an item before it looks at the gate, so once
   * this returns, no item will start but the first that is still unreported.
   */
  recall(): void {
    this.isRecalled = true;
    this.connection.setGate(false);
    this.drain();
  }

  drain(): void {
    this.connection.drain();
  }

  hold(held: boolean): void {
    for (const reader of this.connection.readers) reader.hold(held);
  }

  napAtMost(milliseconds: number): void {
    this.connection.readers[0].napAtMost(milliseconds);
  }

  /** Lets an idle worker exit. What its background jobs print is still passed on. */
  dismiss(): void {
    if (this.isDismissed) return;
    this.isDismissed = true;
    this.hold(false);
    if (this.launcher) this.send("exit 0\n");
    else this.connection.endInput();
  }

  /** Lets it exit after the last run, and waits a moment for its background jobs. What they print later stays unread. */
  async linger(): Promise<void> {
    if (!this.isReady) return;
    this.dismiss();
    // A launcher stays while background jobs hold its streams.
    await (this.launcher ? within(FAR_SIDE_MS, this.connection.gone) : this.connection.gone);
    await within(LINGER_MS, this.awaitSilence());
    this.hold(true);
  }

  /** After that. Background jobs live on, and may print, as they do after a loop. */
  async release(): Promise<void> {
    const isLost = this.launcher !== undefined && this.farStatus === undefined;
    if (!this.isReady || isLost) return this.end();
    this.guardian.release(this.tree);
    this.connection.handOver([this.settings.wiring.lateStdout ?? STDERR, STDERR]);
  }

  /** Ends it and all that it started. Until then it is still heard, since a handler that prints must not die of it. */
  async end(): Promise<void> {
    const { connection, launcher } = this;
    this.isDismissed = true;
    this.copier?.stop();
    // The signal takes a while to come, and no item may start meanwhile.
    connection.setGate(false);
    if (launcher) connection.endInput();
    if (launcher && this.isReady)
      await within(
        this.settings.graceMs + FAR_SIDE_MS,
        Promise.all([connection.gone, connection.readers[0].awaitEnd()]),
      );
    await this.guardian.end(this.tree);
    this.drain();
    connection.stopReading();
    connection.endInput();
  }

  private send(commands: ByteString): void {
    this.connection.send(toBuffer(commands));
  }

  private sendProgram(): void {
    this.send(
      startCommands(
        this.program,
        this.settings.stops,
        this.secret,
        this.slot,
        this.layout.redirections,
        this.copier?.script,
      ),
    );
  }

  private scan(stream: Stream): MarkScanner {
    // What comes earlier is a login banner, or the reason why the worker will never be ready.
    let isReady = false;
    return new MarkScanner(this.secret, {
      text: (bytes, start, end) => {
        if (stream === STDOUT && this.copier?.takes(bytes, start, end)) return;
        if (isReady) this.listener.printed(stream, bytes, start, end);
        else
          this.complaints[stream] = (this.complaints[stream] + bytes.toString("utf8", start, end)).slice(
            -MAX_COMPLAINT,
          );
      },
      mark: (kind, value) => {
        if (kind === "ready" && stream === STDOUT && !isReady)
          this.isGated = value === 0 && this.settings.stops.atGate && !this.launcher;
        isReady ||= kind === "ready";
        // ksh gives 256 + N for a signal.
        const number = value > 255 && kind !== "fileBegan" && kind !== "stepsEnded" ? 128 + (value & 127) : value;
        if (!this.copier?.hears(kind, number)) this.receiveMark(kind, number);
      },
    });
  }

  private receiveMark(kind: MarkKind, value: number): void {
    switch (kind) {
      case "itemEnded":
        this.listener.itemEnded(value);
        break;
      case "batchEnded":
        this.batchStatus ||= value;
        if (--this.awaited.batchEnded === 0) this.listener.batchEnded(this.batchStatus);
        break;
      case "ready":
        if (--this.awaited.ready === 0) this.listener.ready();
        break;
      case "wantsStdin":
        if (this.stdin) this.connection.send(this.stdin);
        this.stdin = undefined;
        break;
      case "farSideBegan":
        if (this.isDismissed) break;
        if (value !== 0 && this.settings.programForSh) this.program = this.settings.programForSh();
        this.sendProgram();
        break;
      case "farSideExited":
        this.connection.endInput();
        this.farStatus = value;
        // Its last words on stderr travel apart from this mark.
        setTimeout(() => this.exited(value, false), 50).unref();
    }
  }

  private exited(status: number, isCutOff: boolean, problem?: string): void {
    if (this.isDismissed) return;
    this.drain();
    for (const scanner of Object.values(this.scanners)) scanner.finish();
    if (this.isReady) this.listener.died(this.farStatus ?? status, isCutOff && this.farStatus === undefined);
    else this.listener.failedToStart(problem ?? { stdout: this.complaints[STDOUT], stderr: this.complaints[STDERR] });
  }
}

/** A launcher that died of Ctrl-C would take the pipes from the handlers on the far side. We stop it ourselves. */
function shielded(command: readonly string[]): readonly string[] {
  const signals = [...ignoredSignals(), ...(hasControllingTerminal() ? ["INT"] : [])];
  return signals.length === 0
    ? command
    : ["/bin/sh", "-c", `trap '' ${signals.join(" ")}; exec "$@"`, "fnsh", ...command];
}
