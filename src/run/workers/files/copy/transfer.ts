import { show } from "../../../../argv/visible.js";
import type { ByteString } from "../../../../base/bytes.js";
import type { ItemFiles } from "../../../job.js";
import { SEPARATOR } from "../../batch/commands.js";
import { Download } from "./download.js";
import { Mirror } from "./mirror.js";
import type { RemoteCache } from "./remote-cache.js";
import { Upload } from "./upload.js";

/** What a transfer needs of the worker that makes it. */
export interface Route {
  readonly host: string;
  readonly remoteCache: RemoteCache;
  /** The item's folder, within the worker's. */
  readonly folder: string;
  temporaryFor(path: ByteString): Buffer;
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
type Exchange<Result> = Generator<ByteString, Result, number>;

/** One try of one item: its files go out, it runs, and its files come back. Our side of shell/worker/copy.sh. */
export class Transfer {
  /** In the order in which the far side asks for them, and sends them. */
  readonly uploads: Upload[] = [];
  readonly downloads: readonly Download[];
  /** Files have been asked for, and more of them may come. */
  isDownloading = false;
  private readonly mirror = new Mirror();
  private readonly toRemove: string[];
  /** The targets that exist, and are not sent as inputs anyway. The lambda may add to them. */
  private oldTargets: readonly Upload[] = [];

  constructor(
    private readonly files: ItemFiles,
    private readonly route: Route,
  ) {
    this.downloads = files.writes.map((given) => new Download(given, this.mirror.absolute(given), route.temporaryFor));
    this.toRemove = [route.folder];
  }

  /** What clears up after it, however it went. */
  get lastCommand(): ByteString {
    return ["__fnsh_leave", ...this.toRemove.map((name) => this.word(name))].join(SEPARATOR);
  }

  *exchange(): Exchange<Ending> {
    const { parameters, writes, reads } = this.files;
    const sources = [...new Set([...parameters, ...reads])].flatMap((given) => Upload.find(given) ?? []);
    const folder = sources.find(({ isFolder }) => isFolder);
    if (folder) return { status: 1, fault: `${show(folder.given)} is a folder, and --copy carries only plain files` };
    const fault = this.downloadFault() ?? (yield* this.upload(sources));
    if (fault !== undefined) return { status: 1, fault };
    const paths = new Set([...sources.map(({ given }) => given), ...writes]);
    const words = [...parameters, ...writes].map((given) =>
      paths.has(given) && this.mirror.locate(given).isRenamed ? this.remotePath(given) : this.route.quote(given),
    );
    const status = yield this.route.runCommand(words);
    const lateFault = status === 0 && writes.length > 0 ? yield* this.download() : undefined;
    return lateFault === undefined ? { status } : { status: 1, fault: lateFault };
  }

  private *upload(sources: readonly Upload[]): Exchange<string | undefined> {
    const { mirror, route } = this;
    const { parameters, writes, reads } = this.files;
    // A lone parameter is what tells the items apart, so keeping it would only take room.
    const shareable = parameters.length > 1 ? [...parameters, ...reads] : reads;
    const present = new Set(sources.map(({ given }) => given));
    this.toRemove.push(...route.remoteCache.narrowTo(shareable.filter((given) => present.has(given))));
    const folders = new Set([mirror.home, ...[...present, ...writes].map((given) => mirror.locate(given).folder)]);
    const enter = [
      "__fnsh_enter",
      route.quote(ourUmask()),
      ...[...folders].map((folder) => route.quote(`./${route.folder}${folder}`)),
    ];
    const byPath = (files: readonly Upload[]): Map<ByteString, Upload> =>
      new Map(files.map((file) => [mirror.locate(file.given).path, file]));
    const distinct = byPath(sources);
    const existing = byPath(writes.flatMap((given) => Upload.find(given) ?? []));
    this.oldTargets = [...existing].flatMap(([path, target]) => (distinct.has(path) ? [] : target));
    const remoteFault = yield* inSteps([
      { command: enter.join(SEPARATOR), fault: `cannot make a folder for it on ${route.host}` },
      ...[...distinct.values(), ...this.oldTargets].flatMap((source) => this.stepsToSend(source)),
    ]);
    const unread = this.uploads.find(({ problem }) => problem !== undefined);
    const fault = unread ? `cannot read ${show(unread.given)}: ${unread.problem}` : remoteFault;
    for (const { given, state } of this.uploads) {
      const cached = route.remoteCache.get(given);
      if (cached) cached.state = fault === undefined ? state : undefined;
    }
    return fault;
  }

  private stepsToSend(source: Upload): Step[] {
    const { given, size, mode, state } = source;
    const cached = this.route.remoteCache.get(given);
    const destination = cached ? this.word(cached.name) : this.remotePath(given);
    const commands: ByteString[] = [];
    if (cached?.state !== state) {
      this.uploads.push(source);
      commands.push(`__fnsh_receive ${destination} ${size}`);
    }
    if (cached) commands.push(`__fnsh_duplicate ${destination} ${this.remotePath(given)}`);
    commands.push(`__fnsh_set_mode ${mode.toString(8)} ${this.remotePath(given)}`);
    if (this.oldTargets.includes(source)) commands.push(`__fnsh_backdate ${this.remotePath(given)}`);
    return commands.map((command) => ({ command, fault: `cannot copy ${show(given)} to ${this.route.host}` }));
  }

  private *download(): Exchange<string | undefined> {
    const forEach = (command: string, fault: (name: string) => string, paths = this.files.writes): Step[] =>
      paths.map((given) => ({
        command: `${command} ${this.remotePath(given)}`,
        fault: fault(show(given)),
      }));
    const old = this.oldTargets.map(({ given }) => given);
    this.isDownloading = true;
    const remoteFault = yield* inSteps([
      ...forEach("__fnsh_exists", (name) => `it did not make ${name}`),
      ...forEach("__fnsh_has_changed", (name) => `it did not make ${name}`, old),
      ...forEach("__fnsh_is_plain", (name) => `cannot bring back ${name}: --copy carries only plain files`),
      ...forEach("__fnsh_send", (name) => `cannot read ${name} on ${this.route.host}`),
    ]);
    this.isDownloading = false;
    const fault = remoteFault ?? this.downloadFault();
    if (fault !== undefined) return fault;
    for (const download of this.downloads) download.putInPlace();
    return this.downloadFault();
  }

  private downloadFault(): string | undefined {
    const failed = this.downloads.find(({ problem }) => problem !== undefined);
    return failed && `cannot bring back ${show(failed.given)}: ${failed.problem}`;
  }

  private remotePath(given: ByteString): ByteString {
    return this.word(this.route.folder + this.mirror.locate(given).path);
  }

  private word(path: ByteString): ByteString {
    return `"$__fnsh_copies"/${this.route.quote(path)}`;
  }
}

let umask: string | undefined;

/** In the form that adds to the far side's own, so that a new file is as private as either side would make it. */
function ourUmask(): string {
  const withheld = (who: string, bits: number): string[] =>
    bits & 7 ? [`${who}-${[..."rwx"].filter((_, place) => bits & (4 >> place)).join("")}`] : [];
  umask ??= [...withheld("g", process.umask() >> 3), ...withheld("o", process.umask())].join();
  return umask;
}

/** Gives the fault of the step that failed. */
function* inSteps(steps: readonly Step[]): Exchange<string | undefined> {
  const failed =
    yield `${steps.map(({ command }, place) => `__fnsh_step ${place + 1} ${command}\n`).join("")}__fnsh_end_steps`;
  return failed === 0 ? undefined : (steps[failed - 1] ?? steps[0]).fault;
}
