import { mkdirSync, openSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { toExactText } from "../../base/exact-text.js";
import { now } from "../../run/clock.js";
import type { Application } from "../application.js";
import { ServedCall } from "./call.js";
import { type Channel, O_NONBLOCK, O_RDWR } from "./channel.js";
import { Channels, makePipes } from "./channels.js";
import { dispatch } from "./dispatch.js";
import { Exchange } from "./exchange.js";
import { type Notice, NoticeReader } from "./notices.js";
import { stateCommands } from "./saved-states.js";

/** How soon a command is aborted after its client has gone without a word. */
const PROBE_MS = 25;

export interface Serving {
  /** The application's, and those for its states. */
  readonly commands: readonly string[];
  isBusy(): boolean;
  /** Calls back once no command has run for this long. */
  whenIdle(idleMs: number, onIdle: () => void): void;
}

/** Serves an application's commands to the clients in a folder. */
export function serve(given: Application, folder: string): Serving {
  const promptFile = `${folder}/prompt`;
  writeFileSync(promptFile, `${given.name}\n`);
  const own = given.states ? stateCommands(given.name, given.states, promptFile) : [];
  const application = given.states ? { ...given, commands: new Map([...given.commands, ...own]) } : given;
  mkdirSync(`${folder}/channels`);
  makePipes([`${folder}/notices`]);
  const channels = new Channels(folder);
  const server = new Server(application, channels);
  const notices = new NoticeReader((number) => channels.isClaimed(number));
  // Open for writing too, the pipe never ends when a client closes it.
  new Socket({ fd: openSync(`${folder}/notices`, O_RDWR | O_NONBLOCK), readable: true, writable: false }).on(
    "data",
    (chunk) => {
      for (const notice of notices.read(chunk)) server.hear(notice);
    },
  );
  return {
    commands: [...application.commands.keys()],
    isBusy: () => server.isBusy(),
    whenIdle: (idleMs, onIdle) => setInterval(() => server.idleMs() >= idleMs && onIdle(), Math.min(idleMs / 4, 1000)),
  };
}

interface Running {
  readonly channel: Channel;
  readonly exchange: Exchange;
  isFinished: boolean;
  misses: number;
}

class Server {
  private readonly running = new Map<number, Running>();
  private lastUse = now();
  private prober: NodeJS.Timeout | undefined;

  constructor(
    private readonly application: Application,
    private readonly channels: Channels,
  ) {}

  isBusy(): boolean {
    return this.running.size > 0;
  }

  idleMs(): number {
    if (this.isBusy()) this.lastUse = now();
    return now() - this.lastUse;
  }

  hear({ channel: number, word, detail }: Notice): void {
    this.lastUse = now();
    if (word === "grow") this.channels.growTo(number);
    else if (word === "run") this.run(number);
    else if (word === "done") this.release(number);
    else this.running.get(number)?.exchange.hear(word, detail);
  }

  private async run(number: number): Promise<void> {
    // So that a command never meets one whose client was killed just before it.
    if (this.running.size > 0) this.probe();
    const channel = this.channels.find(number);
    if (!channel) return;
    const earlier = this.running.get(number);
    if (earlier) {
      // A stray notice came before the client listened, and the answer went nowhere.
      if (earlier.exchange.controller.signal.aborted) channel.refuse("the command's answer was lost");
      return;
    }
    const request = channel.readRequest();
    if (request === "missing") return channel.refuse("the command's request was lost");
    const entry = { channel, exchange: new Exchange(channel), isFinished: false, misses: 0 };
    this.running.set(number, entry);
    this.prober ??= setInterval(() => this.probe(), PROBE_MS);
    if (request === "cut") return channel.refuse("the command's request was cut short");
    const call = new ServedCall(entry.exchange, request);
    const { status, complaint } = await dispatch(this.application, request.words.map(toExactText), call);
    entry.isFinished = await call.finish(status, complaint).then(
      () => true,
      () => false,
    );
  }

  private probe(): void {
    for (const [number, entry] of this.running) {
      if (entry.exchange.probe()) continue;
      if (!entry.isFinished) entry.exchange.abort();
      // A client that lives says "done" just after closing, and that must not reach the channel's next user.
      if (++entry.misses > 2000 / PROBE_MS) this.release(number);
    }
    if (this.running.size > 0) return;
    clearInterval(this.prober);
    this.prober = undefined;
  }

  private release(number: number): void {
    const entry = this.running.get(number);
    if (!entry) return;
    this.running.delete(number);
    if (entry.isFinished) entry.exchange.close();
    else entry.exchange.abort();
    entry.channel.release(entry.exchange.isUnsure);
  }
}
