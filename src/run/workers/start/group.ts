import { spawn } from "node:child_process";
import { closeSync } from "node:fs";
import { Socket } from "node:net";
import groupScript from "../../../../shell/worker/group.sh?raw";
import { singleQuote } from "../../../argv/posix-word.js";
import { hasControllingTerminal } from "../../../base/terminal.js";
import { randomName } from "../../temporary.js";
import type { Pipe } from "../guardian.js";
import { type Start, type WorkerProcess, workerEnvironment } from "./process.js";

/** stdin, stdout and stderr. */
export const PIPES_EACH = 3;
/** For a worker whose status was lost, since somebody killed the shell that waited for it. */
const KILLED = 137;

/** Our side of shell/worker/group.sh: a worker for each three pipes, or nothing for one that did not start. */
export function startGroup(
  command: readonly string[],
  shell: string,
  pipes: readonly Pipe[],
  mergesStderr: boolean,
): Promise<Start | undefined>[] {
  const members = Array.from(
    { length: pipes.length / PIPES_EACH },
    (_, place) => new Member(pipes.slice(place * PIPES_EACH, (place + 1) * PIPES_EACH)),
  );
  const calls = members.map(({ tag, pipes: [input, out, error] }, place) => {
    const streams = [input, out, mergesStderr ? out : error].map(({ writer }) => `/proc/${process.pid}/fd/${writer}`);
    return `__fnsh_member ${place} ${tag} ${streams.join(" ")} ${command.map(singleQuote).join(" ")}`;
  });
  const endAll = (): void => {
    for (const member of members) member.exited(KILLED);
  };
  try {
    const child = spawn("/bin/sh", [], {
      detached: !hasControllingTerminal(),
      env: workerEnvironment(shell),
      stdio: ["pipe", "pipe", "ignore"],
    });
    child.on("error", endAll).on("close", endAll);
    // A shell that cannot fork exits at once. Members that it had started may still answer.
    child.on("exit", (status) => {
      if (status !== 0) for (const member of members) member.giveUp();
    });
    let unread = "";
    child.stdout?.on("data", (chunk: Buffer) => {
      const lines = (unread + chunk.toString()).split("\n");
      unread = lines.pop() ?? "";
      for (const [place, news, number] of lines.map((line) => line.split(" ")))
        members[Number(place)]?.[news === "started" ? "started" : "exited"](Number(number));
    });
    child.stdin?.on("error", () => {}).end(`${groupScript}${calls.join(" |\n")}\n`);
  } catch {
    endAll();
  }
  return members.map(({ start }) => start);
}

class Member {
  readonly tag = randomName();
  readonly start: Promise<Start | undefined>;
  private settle: ((start: Start | undefined) => void) | undefined;
  private tellExit: ((status: number) => void) | undefined;
  /** Until it answers, since it may yet open them by their numbers. */
  private holdsPipes = true;

  constructor(readonly pipes: readonly Pipe[]) {
    this.start = new Promise((resolve) => (this.settle = resolve));
  }

  started(pid: number): void {
    const [input, ...pipes] = this.pipes;
    if (!this.settle) {
      this.closePipes();
      return;
    }
    this.holdsPipes = false;
    closeSync(input.reader);
    const stdin = new Socket({ fd: input.writer, readable: false, writable: true }).unref();
    const worker: WorkerProcess = {
      pid,
      tag: this.tag,
      stdin,
      exit: new Promise((resolve) => {
        this.tellExit = (status) => {
          stdin.destroy();
          resolve({ status });
        };
      }),
      kill: (signal) => {
        try {
          if (this.tellExit) process.kill(pid, signal);
        } catch {
          // It has gone, and we are about to hear so.
        }
      },
      unref: () => {},
    };
    this.settle({ pipes, process: worker });
    this.settle = undefined;
  }

  exited(status: number): void {
    this.giveUp();
    this.closePipes();
    this.tellExit?.(status);
    this.tellExit = undefined;
  }

  giveUp(): void {
    this.settle?.(undefined);
    this.settle = undefined;
  }

  private closePipes(): void {
    if (this.holdsPipes) for (const { reader, writer } of this.pipes) [reader, writer].forEach(closeSync);
    this.holdsPipes = false;
  }
}
