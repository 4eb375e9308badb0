import copyScript from "../../../../../shell/worker/copy.sh?raw";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../../../base/item-block.js";
import { randomName } from "../../../../system/temporary.js";
import type { Files } from "../../../job.js";
import { keyCommand, quoteFor, SEPARATOR, stdinOf } from "../../batch/commands.js";
import type { Connection } from "../../connection.js";
import type { MarkKind } from "../../marks.js";
import type { WorkerScript } from "../../script.js";
import type { Download } from "./download.js";
import { RemoteCache } from "./remote-cache.js";
import { Transfer } from "./transfer.js";
import type { Upload } from "./upload.js";

export interface CopyListener {
  /** Some bytes of a file have moved, or the item itself is about to start. */
  advanced(): void;
  /** What it wrote is in place by now. */
  itemEnded(status: number, fault?: string): void;
}

interface Current {
  readonly transfer: Transfer;
  readonly exchange: ReturnType<Transfer["exchange"]>;
  readonly connection: Connection;
  readonly listener: CopyListener;
  sent: number;
  received: number;
  /** The worker's stdout is this file for now. */
  download?: Download;
}

/** Runs the items of one worker under `--copy`, and moves their files over its streams. */
export class Copier {
  readonly script = copyScript;
  /** The name of the worker's private folder. */
  readonly folder = `fnsh-${randomName()}`;
  private readonly remoteCache = new RemoteCache();
  private transfers = 0;
  /** It was stopped after it had asked for files, so what still comes is no output. */
  private isCutShort = false;
  private current: Current | undefined;

  constructor(
    private readonly files: Files,
    private readonly host: string,
  ) {}

  run(block: ItemBlock, position: number, script: WorkerScript, connection: Connection, listener: CopyListener): void {
    const index = indexAt(block, position);
    const { length: bytes } = stdinOf(script, block, position);
    const call = script.feedsStdin ? `__fnsh_run_fed ${index} ${bytes}` : `__fnsh_run_copied ${index}`;
    const transfer = new Transfer(this.files.of(index), {
      host: this.host,
      remoteCache: this.remoteCache,
      folder: `${++this.transfers}`,
      temporaryFor: this.files.temporaryFor,
      quote: quoteFor(script.dialect),
      runCommand: (words) => [keyCommand(script, block, position) + call, ...words].join(SEPARATOR),
    });
    this.current = { transfer, exchange: transfer.exchange(), connection, listener, sent: 0, received: 0 };
    this.advance(this.current, 0);
  }

  /** Whether these bytes of the worker's stdout were part of a file. */
  consumeBytes(bytes: Buffer, start: number, end: number): boolean {
    if (!this.current?.download) return this.isCutShort;
    this.current.download.write(bytes, start, end);
    this.current.listener.advanced();
    return true;
  }

  /** Whether the mark was meant for it. Marks carry no names, so the far side has no say in where a file goes. */
  consumeMark(kind: MarkKind, value: number): boolean {
    const { current } = this;
    switch (kind) {
      case "wantsFile":
        if (current) this.send(current, current.transfer.uploads[current.sent++]);
        return true;
      case "fileBegan":
        if (current) current.download = current.transfer.downloads[current.received++];
        current?.download?.begin(value);
        return true;
      case "fileEnded":
        current?.download?.end(value);
        if (current) current.download = undefined;
        return true;
      case "itemEnded":
      case "stepsEnded":
        if (current) this.advance(current, value);
        return true;
      default:
        return false;
    }
  }

  /** Ends the transfer. What has not been put in place is dropped. */
  stop(): void {
    this.isCutShort ||= this.current?.transfer.isDownloading ?? false;
    for (const download of this.current?.transfer.downloads ?? []) download.discard();
    this.current = undefined;
  }

  private advance(current: Current, answer: number): void {
    const { transfer, exchange, connection, listener } = current;
    // In braces, so that the shell has read all of it before it starts on any.
    const tell = (commands: ByteString): void => connection.send(toBuffer(`{ ${commands}\n}\n`));
    current.download = undefined;
    const next = exchange.next(answer);
    if (!next.done) {
      listener.advanced();
      tell(next.value);
      return;
    }
    this.stop();
    tell(`${transfer.lastCommand}\n__fnsh_end_batch`);
    listener.itemEnded(next.value.status, next.value.fault);
  }

  private async send(current: Current, upload: Upload | undefined): Promise<void> {
    for (const chunk of upload?.chunks() ?? []) {
      if (!(await current.connection.deliver(chunk)) || this.current !== current) return;
      current.listener.advanced();
    }
  }
}
