import type { Processes } from "./processes.js";

/** A reader that has gone is the writer's business. A terminal that has gone, or a full disk, must not end it. */
const RELAY = 'cd /; cat || [ "$?" -gt 128 ] || exec cat >/dev/null';

/** Leaves a process behind that passes a pipe on to one of our streams, for the background jobs that still hold it. */
export function relay(processes: Processes, pipe: number, stream: number): void {
  const environment = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}` };
  processes.calls?.setBlocking(pipe);
  processes
    .spawn({ words: ["/bin/sh", "-c", RELAY], environment, stdio: [pipe, stream, "ignore"], hasOwnSession: true })
    .unref();
}
