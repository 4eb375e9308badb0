import type { Printed, Stream } from "../../events.js";
import { type Backlog, HeldEvents } from "./backlog.js";
import type { Task } from "./task.js";

const NEWLINE = 0x0a;

interface OpenLine {
  readonly first: Printed;
  readonly pieces: HeldEvents;
}

/** For `--live`: the whole lines of all tasks, in the order in which they ended. A long one waits in the spool. */
export class LiveLines {
  private readonly open = new Map<Task, Map<Stream, OpenLine>>();

  constructor(private readonly backlog: Backlog) {}

  add(task: Task, event: Printed): void {
    const { bytes } = event;
    const lines = this.open.get(task) ?? new Map<Stream, OpenLine>();
    this.open.set(task, lines);
    const line = lines.get(event.stream) ?? { first: event, pieces: new HeldEvents(this.backlog) };
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      this.backlog.urgent.adopt(line.pieces);
      this.backlog.urgent.push({ ...event, bytes: bytes.subarray(0, end) });
    }
    if (end < bytes.length) {
      line.pieces.pushUnfinished({ ...event, bytes: bytes.subarray(end) });
      lines.set(event.stream, line);
    } else lines.delete(event.stream);
  }

  /** Ends the task's open lines, so that another's does not join them. */
  finish(task: Task): void {
    for (const { first } of this.open.get(task)?.values() ?? [])
      this.add(task, { ...first, bytes: Buffer.of(NEWLINE) });
    this.open.delete(task);
  }
}
