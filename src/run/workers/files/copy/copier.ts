import copyScript from "../../../../../shell/worker/copy.sh?raw";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../../../base/item-block.js";
import type { Guardian } from "../../../../system/guardian.js";
import { randomName } from "../../../../system/temporary.js";
import type { Files } from "../../../job.js";
import { quoteFor, SEPARATOR } from "../../batch/commands.js";
import type { Connection } from "../../connection.js";
import type { MarkKind } from "../../marks.js";
import type { Program } from "../../program.js";
import type { Arrival } from "./arrival.js";
import type { Departure } from "./departure.js";
import { Shelf } from "./shelf.js";
import { Trip } from "./trip.js";

export interface CopyListener {
  /** Some bytes of a file have moved, or the item itself is about to start. */
  advanced(): void;
  /** What it wrote is in place by now. */
  itemEnded(status: number, fault?: string): void;
}

interface Current {
  readonly trip: Trip;
  readonly talk: ReturnType<Trip["talk"]>;
  readonly connection: Connection;
  readonly listener: CopyListener;
  sent: number;
  received: number;
  /** The worker's stdout is this file for now. */
  arrival?: Arrival;
}

/** Runs the items of one worker under `--copy`, and moves their files over its streams. */
export class Copier {
  readonly script = copyScript;
  /** The name of the worker's private folder. */
  readonly folder = `fnsh-${randomName()}`;
  private readonly variable = `__fnsh_arriving_${randomName()}`;
  private readonly shelf = new Shelf();
  private trips = 0;
  /** It was stopped after it had asked for files, so what still comes is no output. */
  private isCutShort = false;
  private current: Current | undefined;

  constructor(
    private readonly files: Files,
    private readonly host: string,
    private readonly guardian: Guardian,
  ) {}

  run(block: ItemBlock, position: number, program: Program, connection: Connection, listener: CopyListener): void {
    const index = indexAt(block, position);
    const bytes = block.items.ends[position] - block.items.starts[position];
    const call = program.feedsStdin ? `__fnsh_run_fed ${index} ${bytes}` : `__fnsh_run_copied ${index}`;
    const trip = new Trip(this.files.of(index), {
      host: this.host,
      shelf: this.shelf,
      folder: `${++this.trips}`,
      quote: quoteFor(program.dialect),
      runCommand: (words) => [call, ...words].join(SEPARATOR),
    });
    this.guardian.setVariable(this.variable, JSON.stringify(trip.arrivals.map(({ temporary }) => temporary)));
    this.current = { trip, talk: trip.talk(), connection, listener, sent: 0, received: 0 };
    this.advance(this.current, 0);
  }

  /** Whether these bytes of the worker's stdout were part of a file. */
  takes(bytes: Buffer, start: number, end: number): boolean {
    if (!this.current?.arrival) return this.isCutShort;
    this.current.arrival.write(bytes, start, end);
    this.current.listener.advanced();
    return true;
  }

  /** Whether the mark was meant for it. Marks carry no names, so the far side has no say in where a file goes. */
  hears(kind: MarkKind, value: number): boolean {
    const { current } = this;
    switch (kind) {
      case "wantsFile":
        if (current) this.send(current, current.trip.departures[current.sent++]);
        return true;
      case "fileBegan":
        if (current) current.arrival = current.trip.arrivals[current.received++];
        current?.arrival?.begin(value);
        return true;
      case "fileEnded":
        current?.arrival?.end(value !== 0);
        if (current) current.arrival = undefined;
        return true;
      case "itemEnded":
      case "stepsEnded":
        if (current) this.advance(current, value);
        return true;
      default:
        return false;
    }
  }

  /** Ends the trip. What has not been put in place is dropped. */
  stop(): void {
    this.isCutShort ||= this.current?.trip.isReturning ?? false;
    for (const arrival of this.current?.trip.arrivals ?? []) arrival.discard();
    this.guardian.setVariable(this.variable, undefined);
    this.current = undefined;
  }

  private advance(current: Current, answer: number): void {
    const { trip, talk, connection, listener } = current;
    // In braces, so that the shell has read all of it before it starts on any.
    const tell = (commands: ByteString): void => connection.send(toBuffer(`{ ${commands}\n}\n`));
    current.arrival = undefined;
    const next = talk.next(answer);
    if (!next.done) {
      listener.advanced();
      tell(next.value);
      return;
    }
    this.stop();
    tell(`${trip.lastCommand}\n__fnsh_end_batch`);
    listener.itemEnded(next.value.status, next.value.fault);
  }

  private async send(current: Current, departure: Departure | undefined): Promise<void> {
    for (const chunk of departure?.chunks() ?? []) {
      if (!(await current.connection.deliver(chunk)) || this.current !== current) return;
      current.listener.advanced();
    }
  }
}
