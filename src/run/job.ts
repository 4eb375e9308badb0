import type { Notation } from "../arith/notation.js";
import type { ByteString } from "../base/bytes.js";
import type { GroupStdin, Item } from "../base/item-block.js";
import type { KernelOptions, Outcomes } from "../base/outcomes.js";
import type { Form } from "../lambda/form.js";
import type { Screen } from "../lambda/proof/screen.js";
import type { Scope } from "../lambda/scope.js";
import type { Guardian } from "../system/guardian.js";
import type { Room } from "../system/machine/limits.js";
import type { Controls } from "./controls.js";
import type { Shell } from "./shell.js";

/** A lambda, and all that decides how it runs. */
export interface Job {
  readonly lambda: LambdaText;
  readonly scope: Scope;
  readonly needs: Needs;
  readonly placement: Placement;
  readonly controls: Controls;
  readonly streams: Streams;
  readonly observer: Observer;
  /** Finds items that must not run, besides those that the guard refuses. */
  readonly screen?: Screen;
  readonly files?: Files;
  readonly beforeAttempt?: BeforeAttempt;
  /** Where items with keys have their stdin. Any other item that is fed gets its own text. */
  readonly groupStdin?: GroupStdin;
}

export interface Files {
  /** They are taken to the far side of a launcher, and back. */
  readonly copies: boolean;
  /** For an item that has yet to end. */
  of(index: number): ItemFiles;
  /** A try is about to start. Gives the fault, if it must not. */
  begin(index: number, guardian: Guardian | undefined): string | undefined;
  /** It has given status 0. Gives the fault, if a file is missing. */
  confirm(index: number): string | undefined;
  /** It has ended, in whatever way. Sets aside what is unfinished, and gives the lines that say so. */
  end(index: number): string;
  /** Where a file lies until it has come back whole. What is left there goes with the try, even after a kill. */
  readonly temporaryFor: (path: ByteString) => Buffer;
  /** Nothing runs any more. */
  endAll(): void;
}

export interface ItemFiles {
  /** The item's own, any of which may name a file that it reads. */
  readonly parameters: readonly ByteString[];
  /** They follow those as parameters. */
  readonly writes: readonly ByteString[];
  /** What it reads besides. */
  readonly reads: readonly ByteString[];
  /** Why it must not run. */
  readonly fault?: string;
}

/** Told before each try, and answers whether to make it. `say` prints on stderr, after all earlier output. */
export type BeforeAttempt = (
  item: Item,
  failedTries: number,
  say: (bytes: Buffer) => Promise<void>,
) => Promise<boolean>;

export interface LambdaText {
  readonly source: ByteString;
  readonly form: Form;
  /** Names to capture besides those that the lambda is seen to reach. */
  readonly captured: readonly string[];
  /** Items get through even where they could run a command. */
  readonly trustsItems?: boolean;
  /** Each item runs under `set -euo pipefail`. */
  readonly isStrict?: boolean;
  /** Items are cut into fields, so `$10` is the tenth. */
  readonly hasRecords?: boolean;
  /** An item has several parameters, any of which it may lack. */
  readonly hasColumns?: boolean;
  /** Items are groups, and the text of each is its key. */
  readonly hasKey?: boolean;
  /** Its names, unless it starts with its own. */
  readonly inheritedNames?: readonly string[];
}

/** What the verb asks of the back end. */
export interface Needs extends KernelOptions {
  /** Why the native back end must not be used, if it must not. */
  readonly needsShell?: string;
  /** Numbers are keys or accumulators, and so must not be rounded. */
  readonly fullPrecision?: boolean;
  /** Arithmetic gives numbers in place of values. */
  readonly yieldsNumbers?: boolean;
  /** The parameters come from a table, whose numbers may have other separators. */
  readonly notation?: Notation;
  readonly isPipeline?: boolean;
  /** Whether an item with this status settles the run, so that no later one should start. */
  readonly settles?: (status: number) => boolean;
}

/** Where the items run. */
export interface Placement {
  /** In a helper thread, where an item that needs a shell is an error. */
  readonly startsNothing?: boolean;
  readonly shell: Shell;
  /** Nobody chose the shell, so a plainer one may stand in. */
  readonly anyShell: boolean;
  /** For each launcher, if there are any. */
  readonly jobs: number;
  readonly launchers: readonly Launcher[];
}

/** A command that, followed by `sh`, gives a shell somewhere else. */
export interface Launcher {
  /** For messages and logs. */
  readonly name: string;
  readonly command: readonly string[];
  /** In place of the placement's. */
  readonly jobs?: number;
  /** The folder to work in, if the far side has it. */
  readonly folder?: string;
  /** Set if the command may put questions to a person. */
  readonly login?: Login;
  /** Set if only so many workers fit there. */
  readonly room?: Room;
  /** The likely cause, should a worker take long to start. */
  readonly whyLate?: string;
}

export interface Login {
  /** The same command, but it fails where it would ask. */
  readonly unasked: readonly string[];
  /** What it then says on stderr. */
  readonly needsAnswer: RegExp;
  readonly mayAskAnyway: boolean;
}

/** What the lambda reads and writes. */
export interface Streams {
  /** An item is no parameter, but the lambda's stdin. */
  readonly feedsStdin: boolean;
  /** Our standard streams that the lambda may use directly. */
  readonly direct: readonly number[];
  /** One item runs at a time, and we need no look at its stdout. */
  readonly mayLendStdout?: boolean;
  /** The lambda reads the terminal, wherever our own stdin comes from. */
  readonly readsTerminal?: boolean;
  /** Takes the place of our stdin, where that is direct. */
  readonly stdin?: AsyncIterable<Buffer>;
  /** Its stdout and stderr must be told apart, even if ours go to one place. */
  readonly keepsApart?: boolean;
  /** Our stdout is where the lambda's goes, so that background jobs may go on printing there after the run. */
  readonly sharesStdout?: boolean;
  /** Texts in which the caller may have named a descriptor, such as the item `/dev/fd/63`. Without them, none is passed on. */
  readonly descriptorHints?: readonly ByteString[];
}

/** Whoever waits for the job. */
export interface Observer {
  /** Stops the job. What had finished is still given out, and then the reason is thrown. */
  readonly signal?: AbortSignal;
  /** It will ask what is running, so the end of each item's output must be kept. */
  readonly watches?: boolean;
  /** Told the moment that workers finish items, and so out of order. */
  readonly onFinished?: (outcomes: Outcomes, hasPrinted: boolean) => void;
}

export function workerCount({ jobs, launchers }: Placement): number {
  return launchers.reduce((sum, launcher) => sum + (launcher.jobs ?? jobs), 0) || jobs;
}
