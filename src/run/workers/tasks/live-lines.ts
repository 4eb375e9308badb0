import type { Printed, RunEvent, Stream } from "../../events.js";
import { Backlog, HeldEvents } from "./backlog.js";
import { release } from "./slabs.js";
import type { Task } from "./task.js";

const NEWLINE = 0x0a;
const PLENTY_BYTES = 1024 * 1024;

interface OpenLine {
  readonly first: Printed;
  readonly pieces: HeldEvents;
}

/** For `--live`: the whole lines of all tasks, in the order in which they ended. A long one waits in the spool. */
export class LiveLines {
  private readonly backlog = new Backlog();
  private readonly ready = new HeldEvents(this.backlog);
  private readonly open = new Map<Task, Map<Stream, OpenLine>>();

  /** The workers must wait for the reader. */
  get isPlenty(): boolean {
    return this.ready.bytes > PLENTY_BYTES;
  }

  add(task: Task, event: Printed): void {
    // Parts of it will wait for different times.
    const bytes = Buffer.from(event.bytes);
    release(event.bytes);
    const lines = this.open.get(task) ?? new Map<Stream, OpenLine>();
    this.open.set(task, lines);
    const line = lines.get(event.stream) ?? { first: event, pieces: new HeldEvents(this.backlog) };
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      this.ready.adopt(line.pieces);
      this.ready.push({ ...event, bytes: bytes.subarray(0, end) });
    }
    if (end < bytes.length) {
      line.pieces.push({ ...event, bytes: bytes.subarray(end) });
      lines.set(event.stream, line);
    } else lines.delete(event.stream);
    if (line.pieces.bytes > PLENTY_BYTES) line.pieces.spill();
    this.backlog.spillOrFail(line.pieces);
  }

  /** Ends the task's open lines, so that another's does not join them. */
  finish(task: Task): void {
    for (const { first } of this.open.get(task)?.values() ?? [])
      this.add(task, { ...first, bytes: Buffer.of(NEWLINE) });
    this.open.delete(task);
  }

  next(): RunEvent | undefined {
    return this.ready.shift();
  }

  close(): void {
    this.backlog.spool.close();
  }
}
