import { spawn } from "node:child_process";

/** A reader that has gone is the writer's business. A terminal that has gone, or a full disk, must not end it. */
const RELAY = 'cat || [ "$?" -gt 128 ] || exec cat >/dev/null';

/** Leaves a process behind that passes a pipe on to one of our streams, for the background jobs that still hold it. */
export function relay(pipe: number, stream: number): void {
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}` };
  spawn("/bin/sh", ["-c", RELAY], { stdio: [pipe, stream, "ignore"], detached: true, cwd: "/", env })
    .on("error", () => {})
    .unref();
}
