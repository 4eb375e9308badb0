import type { Screen } from "../../lambda/proof/screen.js";
import type { Processes } from "../../system/processes.js";
import type { Job } from "../job.js";
import type { Policy } from "../policy.js";
import type { Wiring } from "./descriptors.js";
import type { StartRunner } from "./runner.js";
import type { BatchStops, WorkerScript } from "./script.js";

/** All that a pool of workers needs to know. */
export interface PoolSettings extends Pick<Job, "placement" | "controls" | "observer" | "files" | "beforeAttempt"> {
  readonly runners: Runners;
  readonly processes: Processes;
  readonly policy: Policy;
  /** Every task is one item. */
  readonly isOneAtATime: boolean;
  readonly recording: Recording;
  readonly verdicts: Verdicts;
  /** Whether the machine has room for an item beside those that run. */
  readonly hasRoom?: (running: number) => boolean;
}

/** What differs between the programs and the workers. */
export interface BackEnd extends Pick<Verdicts, "screen" | "guardStatus"> {
  readonly runners: Runners;
}

export interface Runners {
  readonly start: StartRunner;
  /** For a message: the shell or the program. */
  readonly name: string;
  /** How many of our descriptors each holds. */
  readonly descriptors: number;
  readonly takesBatches: boolean;
  /** An item starts no program and writes no file. */
  readonly arePure: boolean;
  /** Asked when one does not start. Throws if the lambda is to blame. */
  checkLambda?(): void;
}

export interface WorkerSettings {
  readonly command: readonly string[];
  readonly script: WorkerScript;
  readonly stops: BatchStops;
  /** The same for plain sh, if that may stand in where a launcher finds no such shell. */
  readonly scriptForSh?: () => WorkerScript;
  readonly wiring: Wiring;
  readonly graceMs: number;
}

/** What becomes of that which items print. */
export interface Recording {
  /** An item's stdout is gathered as its value. Without this it is passed on as it comes. */
  readonly gathers?: { readonly trimsNewlines: boolean; readonly terminator?: number };
  /** Output that belongs to no item would be taken for a result on stdout. */
  readonly backgroundToStderr: boolean;
  /** A worker serves one task, so that what its background jobs print is never taken for a later item's value. */
  readonly retiresWorkers: boolean;
}

/** What fails an item, and what its status means. */
export interface Verdicts {
  /** Finds the items that fail without running. */
  readonly screen?: Screen;
  /** Whether this status, of an item in which fnsh itself found no fault, is a failure. */
  readonly fails: (status: number) => boolean;
  /** Whether it settles the run, so that no later item should start. */
  readonly settles?: (status: number) => boolean;
  /** The status by which the lambda says that a guard failed, and that it has told the user so. */
  readonly guardStatus?: number;
}
