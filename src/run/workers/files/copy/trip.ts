import { show } from "../../../../argv/visible.js";
import type { ByteString } from "../../../../base/bytes.js";
import type { ItemFiles } from "../../../job.js";
import { SEPARATOR } from "../../batch/commands.js";
import { Arrival } from "./arrival.js";
import { Departure } from "./departure.js";
import { Mirror } from "./mirror.js";
import type { Shelf } from "./shelf.js";

/** What a trip needs of the worker that makes it. */
export interface Route {
  readonly host: string;
  readonly shelf: Shelf;
  /** The item's folder, within the worker's. */
  readonly folder: string;
  quote(text: ByteString): ByteString;
  /** The command that runs the item with these words for parameters. */
  runCommand(words: readonly ByteString[]): ByteString;
}

export interface Ending {
  readonly status: number;
  readonly fault?: string;
}

interface Step {
  readonly command: ByteString;
  readonly fault: string;
}

/** Yields commands, and is given the number in the mark that answers them. */
type Talk<Result> = Generator<ByteString, Result, number>;

/** One try of one item: its files go out, it runs, and its files come back. Our side of shell/worker/copy.sh. */
export class Trip {
  /** In the order in which the far side asks for them, and sends them. */
  readonly departures: Departure[] = [];
  readonly arrivals: readonly Arrival[];
  /** Files have been asked for, and more of them may come. */
  isReturning = false;
  private readonly mirror = new Mirror();
  private readonly litter: string[];

  constructor(
    private readonly files: ItemFiles,
    private readonly route: Route,
  ) {
    this.arrivals = files.writes.map((given) => new Arrival(given, this.mirror.absolute(given)));
    this.litter = [route.folder];
  }

  /** What clears up after it, however it went. */
  get lastCommand(): ByteString {
    return ["__fnsh_leave", ...this.litter.map((name) => this.word(name))].join(SEPARATOR);
  }

  *talk(): Talk<Ending> {
    const { parameters, writes, reads } = this.files;
    const sources = [...new Set([...parameters, ...reads])].flatMap((given) => Departure.find(given) ?? []);
    const folder = sources.find(({ isFolder }) => isFolder);
    if (folder) return { status: 1, fault: `${show(folder.given)} is a folder, and --copy carries only plain files` };
    const fault = this.arrivalFault() ?? (yield* this.takeOut(sources));
    if (fault !== undefined) return { status: 1, fault };
    const paths = new Set([...sources.map(({ given }) => given), ...writes]);
    const words = [...parameters, ...writes].map((given) =>
      paths.has(given) && this.mirror.spotOf(given).isRenamed ? this.farPath(given) : this.route.quote(given),
    );
    const status = yield this.route.runCommand(words);
    const lateFault = status === 0 && writes.length > 0 ? yield* this.bringBack() : undefined;
    return lateFault === undefined ? { status } : { status: 1, fault: lateFault };
  }

  private *takeOut(sources: readonly Departure[]): Talk<string | undefined> {
    const { mirror, route } = this;
    const { parameters, writes, reads } = this.files;
    // A lone parameter is what tells the items apart, so keeping it would only take room.
    const shareable = parameters.length > 1 ? [...parameters, ...reads] : reads;
    const present = new Set(sources.map(({ given }) => given));
    this.litter.push(...route.shelf.narrowTo(shareable.filter((given) => present.has(given))));
    const folders = new Set([mirror.home, ...[...present, ...writes].map((given) => mirror.spotOf(given).folder)]);
    const enter = ["__fnsh_enter", ...[...folders].map((folder) => route.quote(`./${route.folder}${folder}`))];
    const distinct = [...new Map(sources.map((source) => [mirror.spotOf(source.given).path, source])).values()];
    const farFault = yield* inSteps([
      { command: enter.join(SEPARATOR), fault: `cannot make a folder for it on ${route.host}` },
      ...distinct.flatMap((source) => this.stepsToSend(source)),
    ]);
    const unread = this.departures.find(({ problem }) => problem !== undefined);
    const fault = unread ? `cannot read ${show(unread.given)}: ${unread.problem}` : farFault;
    for (const { given, state } of this.departures) {
      const shelved = route.shelf.get(given);
      if (shelved) shelved.state = fault === undefined ? state : undefined;
    }
    return fault;
  }

  private stepsToSend(source: Departure): Step[] {
    const { given, size, isExecutable, state } = source;
    const shelved = this.route.shelf.get(given);
    const landing = shelved ? this.word(shelved.name) : this.farPath(given);
    const commands: ByteString[] = [];
    if (shelved?.state !== state) {
      this.departures.push(source);
      commands.push(`__fnsh_take ${landing} ${size}${isExecutable ? " +x" : ""}`);
    }
    if (shelved) commands.push(`__fnsh_duplicate ${landing} ${this.farPath(given)}`);
    return commands.map((command) => ({ command, fault: `cannot copy ${show(given)} to ${this.route.host}` }));
  }

  private *bringBack(): Talk<string | undefined> {
    const forEach = (command: string, fault: (name: string) => string): Step[] =>
      this.files.writes.map((given) => ({ command: `${command} ${this.farPath(given)}`, fault: fault(show(given)) }));
    this.isReturning = true;
    const farFault = yield* inSteps([
      ...forEach("__fnsh_exists", (name) => `it did not make ${name}`),
      ...forEach("__fnsh_is_plain", (name) => `cannot bring back ${name}: --copy carries only plain files`),
      ...forEach("__fnsh_give", (name) => `cannot read ${name} on ${this.route.host}`),
    ]);
    this.isReturning = false;
    const fault = farFault ?? this.arrivalFault();
    if (fault !== undefined) return fault;
    for (const arrival of this.arrivals) arrival.putInPlace();
    return this.arrivalFault();
  }

  private arrivalFault(): string | undefined {
    const failed = this.arrivals.find(({ problem }) => problem !== undefined);
    return failed && `cannot bring back ${show(failed.given)}: ${failed.problem}`;
  }

  private farPath(given: ByteString): ByteString {
    return this.word(this.route.folder + this.mirror.spotOf(given).path);
  }

  private word(path: ByteString): ByteString {
    return `"$__fnsh_copies"/${this.route.quote(path)}`;
  }
}

/** Gives the fault of the step that failed. */
function* inSteps(steps: readonly Step[]): Talk<string | undefined> {
  const failed =
    yield `${steps.map(({ command }, place) => `__fnsh_step ${place + 1} ${command}\n`).join("")}__fnsh_end_steps`;
  return failed === 0 ? undefined : (steps[failed - 1] ?? steps[0]).fault;
}
