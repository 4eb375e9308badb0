import sentinelScript from "../../shell/worker/sentinel.sh?raw";
import type { Child, Processes } from "./processes.js";

/** How long Node gets to deliver a signal that has ended the sentinel. A host program may hear it and carry on. */
const DELIVERY_MS = 1000;

/**
 * Our side of shell/worker/sentinel.sh, which shows whether our process group has had a signal, such as that of Ctrl-C.
 *
 * Node cannot show that: any of its threads may take the signal, and be put aside before it has told the main one. We
 * may then see a child end of the signal, and start the next. But the system signals the whole group before it reports
 * any child's end, so a member that still echoes a line afterwards proves that there was no such signal.
 */
export class Sentinel {
  /** None, once it has been dismissed or if it cannot be started. */
  private child: Child | undefined;
  /** One for each line that is yet to come back. */
  private readonly waiting: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly processes: Processes) {
    this.start();
  }

  /** Calls back once any signal that the group has had so far has reached our own handlers. */
  afterSignals(action: () => void): void {
    if (!this.child) {
      setImmediate(action);
      return;
    }
    this.waiting.push(action);
    this.timer ??= setTimeout(() => this.replace(), DELIVERY_MS);
    this.child.inputs[0]?.write("\n");
  }

  dismiss(): void {
    this.stop();
    this.release(this.waiting.length);
  }

  private start(): void {
    const child = this.processes.spawn({
      // The script goes by way of a variable, to keep it out of `ps`.
      words: ["/bin/sh", "-c", 'eval "$__fnsh_sentinel"'],
      environment: { __fnsh_sentinel: sentinelScript, LC_ALL: "C" },
      stdio: ["input", "output", "ignore"],
      hasOwnSession: false,
    });
    this.child = child;
    child.inputs[0]?.on("error", () => {});
    child.outputs[0]?.on("data", (echo: Buffer) => this.release(echo.length));
    child.exit.then(({ status }) => {
      const isBySignal = status > 128;
      if (this.child === child && !isBySignal) this.dismiss();
    });
  }

  private stop(): void {
    const { child } = this;
    if (!child) return;
    this.child = undefined;
    for (const stream of [...child.inputs, ...child.outputs]) stream.destroy();
    child.unref();
  }

  private replace(): void {
    this.stop();
    this.start();
    this.release(this.waiting.length);
  }

  private release(count: number): void {
    clearTimeout(this.timer);
    const actions = this.waiting.splice(0, count);
    this.timer = this.waiting.length > 0 ? setTimeout(() => this.replace(), DELIVERY_MS) : undefined;
    for (const action of actions) action();
  }
}
