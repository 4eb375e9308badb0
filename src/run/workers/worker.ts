import { type ByteString, toBuffer } from "../../base/bytes.js";
import type { ItemBlock } from "../../base/item-block.js";
import { randomName } from "../../system/temporary.js";
import { STDERR, STDOUT, type Stream } from "../events.js";
import type { Launcher } from "../job.js";
import { within } from "../within.js";
import { batchCommands, fedCommands, stdinOf } from "./batch/commands.js";
import type { Connection, ConnectionListener } from "./connection.js";
import type { Copier } from "./files/copy/copier.js";
import { type MarkKind, MarkScanner } from "./marks.js";
import type { Runner, RunnerListener } from "./runner.js";
import { serveCommands, startCommands, type WorkerScript } from "./script.js";
import type { WorkerSettings } from "./settings.js";

export interface WorkerPlace {
  readonly slot: number;
  readonly launcher: Launcher | undefined;
  readonly copier: Copier | undefined;
  /** They give the lambda the descriptors that it uses directly. */
  readonly redirections: string;
}

/** The marks that end a phase come on both streams, and the first of them only counts down. */
type Phase =
  /** What it prints now is a login banner, or the reason why it will never be ready. */
  | { readonly name: "starting"; readonly awaited: Set<Stream>; readonly printed: Record<Stream, string> }
  | { readonly name: "idle" }
  | { readonly name: "batch"; awaitedMarks: number; status: number; stdin: Iterable<Buffer> | undefined };

const MAX_STARTUP_OUTPUT = 4000;
/** How long the far side gets to end its own processes. */
export const REMOTE_CLEANUP_MS = 1500;
/** A batch takes about 200 ms, so this many looks at the gate cost little, and slow items still go in groups of one. */
const GROUPS_IN_BATCH = 100;
const LATE_STDERR_MS = 50;

/** One long-lived shell: our side of shell/worker/loop.sh and shell/worker/remote.sh. */
export class Worker implements Runner {
  /** Unknown until it is ready. */
  isGated = false;
  groupItems: number | undefined;
  private phase: Phase = { name: "starting", awaited: new Set([STDOUT, STDERR]), printed: { 1: "", 2: "" } };
  private readonly secret = randomName();
  private readonly connection: Connection;
  private readonly scanners = { [STDOUT]: this.scan(STDOUT), [STDERR]: this.scan(STDERR) };
  private script: WorkerScript;
  /** How the shell behind a launcher ended. */
  private remoteStatus: number | undefined;
  /** We have told it to go, so its exit is no news. */
  private isDismissed = false;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly place: WorkerPlace,
    connect: (listener: ConnectionListener) => Connection,
    private readonly listener: RunnerListener,
  ) {
    const { launcher, copier } = place;
    this.script = settings.script;
    this.connection = connect({
      received: (stream, chunk) => {
        this.scanners[stream].scan(chunk);
        listener.caughtUp();
        // The batch has ended on stderr, so a delay would only keep the worker idle.
        if (stream === STDERR && this.phase.name === "batch" && this.phase.awaitedMarks === 1)
          this.connection.output.readers[0].wake();
      },
      exited: (status, problem) => this.exited(status, launcher !== undefined, problem),
    });
    const { command, scriptForSh, graceMs } = settings;
    if (!launcher) this.sendScript();
    else
      this.send(
        serveCommands(command, this.secret, launcher.folder, scriptForSh !== undefined, graceMs, copier?.folder),
      );
  }

  run(block: ItemBlock, from: number, to: number): void {
    const stdin = this.script.feedsStdin ? stdinOf(this.script, block, from).pieces() : undefined;
    this.phase = { name: "batch", awaitedMarks: 2, status: 0, stdin };
    if (this.isGated) this.connection.setGate(true);
    if (this.isGated && this.settings.stops.gate === "group")
      this.groupItems = Math.ceil((to - from) / GROUPS_IN_BATCH);
    if (this.place.copier) this.place.copier.run(block, from, this.script, this.connection, this.listener);
    else
      this.send(
        stdin ? fedCommands(this.script, block, from) : batchCommands(this.script, block, from, to, this.groupItems),
      );
  }

  /** It reports an item before it looks at the gate, so what has come by now tells which item is its last. */
  recall(): void {
    this.connection.setGate(false);
    this.connection.output.drain();
  }

  hold(held: boolean): void {
    this.connection.output.hold(held);
  }

  deferReads(milliseconds: number): void {
    this.connection.output.readers[0].deferReads(milliseconds);
  }

  retire(): Promise<void> {
    this.dismiss();
    return this.connection.output.awaitEnd();
  }

  async linger(): Promise<void> {
    this.dismiss();
    // A launcher stays while background jobs hold its streams.
    await (this.place.launcher ? within(REMOTE_CLEANUP_MS, this.connection.gone) : this.connection.gone);
    await this.connection.output.linger();
  }

  async release(): Promise<void> {
    const isLost = this.place.launcher !== undefined && this.remoteStatus === undefined;
    if (this.phase.name === "starting" || isLost) await this.end();
    else this.connection.release();
  }

  async end(): Promise<void> {
    const { connection } = this;
    const { launcher, copier } = this.place;
    this.isDismissed = true;
    copier?.stop();
    // The signal takes a while to come, and no item may start meanwhile.
    connection.setGate(false);
    if (launcher) connection.endInput();
    if (launcher && this.phase.name !== "starting") {
      const silence = Promise.all([connection.gone, connection.output.readers[0].awaitEnd()]);
      await within(this.settings.graceMs + REMOTE_CLEANUP_MS, silence);
    }
    await connection.end();
  }

  private dismiss(): void {
    if (this.isDismissed) return;
    this.isDismissed = true;
    this.hold(false);
    if (this.place.launcher) this.send("exit 0\n");
    else this.connection.endInput();
  }

  private send(commands: ByteString): void {
    this.connection.send(toBuffer(commands));
  }

  private async feed(pieces: Iterable<Buffer>): Promise<void> {
    for (const piece of pieces) if (!(await this.connection.deliver(piece))) return;
  }

  private sendScript(): void {
    const { slot, redirections, copier } = this.place;
    this.send(startCommands(this.script, this.settings.stops, this.secret, slot, redirections, copier?.script));
  }

  private scan(stream: Stream): MarkScanner {
    return new MarkScanner(this.secret, {
      text: (bytes, start, end) => {
        const { phase } = this;
        if (stream === STDOUT && this.place.copier?.consumeBytes(bytes, start, end)) return;
        if (phase.name === "starting" && phase.awaited.has(stream))
          phase.printed[stream] = (phase.printed[stream] + bytes.toString("utf8", start, end)).slice(
            -MAX_STARTUP_OUTPUT,
          );
        else this.listener.printed(stream, bytes, start, end);
      },
      mark: (kind, value) => {
        // ksh gives 256 + N for a signal.
        const number = value > 255 && !kind.startsWith("file") && kind !== "stepsEnded" ? 128 + (value & 127) : value;
        if (!this.place.copier?.consumeMark(kind, number)) this.receiveMark(kind, number);
      },
    });
  }

  private receiveMark(kind: MarkKind, value: number): void {
    const { phase } = this;
    if (kind === "itemEnded") {
      this.listener.itemEnded(value);
    } else if (kind === "batchEnded" && phase.name === "batch") {
      phase.status ||= value;
      if (--phase.awaitedMarks > 0) return;
      this.phase = { name: "idle" };
      this.listener.batchEnded(phase.status);
    } else if ((kind === "ready" || kind === "readyOnStderr") && phase.name === "starting") {
      if (kind === "ready")
        this.isGated = value === 0 && this.settings.stops.gate !== undefined && !this.place.launcher;
      phase.awaited.delete(kind === "ready" ? STDOUT : STDERR);
      if (phase.awaited.size > 0) return;
      this.phase = { name: "idle" };
      this.listener.ready();
    } else if (kind === "wantsStdin" && phase.name === "batch") {
      // Its lambda must not take a part of its input for the whole.
      if (phase.stdin) this.feed(phase.stdin).catch(() => this.connection.end());
      phase.stdin = undefined;
    } else if (kind === "remoteBegan" && !this.isDismissed) {
      if (value !== 0 && this.settings.scriptForSh) this.script = this.settings.scriptForSh();
      this.sendScript();
    } else if (kind === "remoteExited") {
      this.connection.endInput();
      this.remoteStatus = value;
      // The end of its stderr travels apart from this mark.
      setTimeout(() => this.exited(value, false), LATE_STDERR_MS).unref();
    }
  }

  private exited(status: number, isCutOff: boolean, problem?: string): void {
    if (this.isDismissed) return;
    this.connection.output.drain();
    for (const scanner of Object.values(this.scanners)) scanner.finish();
    const { phase } = this;
    if (phase.name !== "starting")
      this.listener.died(this.remoteStatus ?? status, isCutOff && this.remoteStatus === undefined);
    else this.listener.failedToStart(problem ?? { stdout: phase.printed[STDOUT], stderr: phase.printed[STDERR] });
  }
}
