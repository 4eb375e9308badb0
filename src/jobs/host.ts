import type { ByteString } from "../base/bytes.js";
import type { Dialect, Scope } from "../lambda/scope.js";
import type { Division } from "./threads/division.js";

/** What a run needs of the program in which it takes place. */
export interface Host {
  readonly environment: ReadonlyMap<string, ByteString>;
  /** Ends the run, which then throws the signal's reason. */
  readonly signal: AbortSignal;
  readonly caller?: CallingShell;
  /** The process does nothing else, so the run may hold up its event loop, and lend its descriptors to the lambda. */
  readonly ownsProcess: boolean;
  /** The host draws on the screen meanwhile, so it must see all output, and its timers must run. */
  readonly drawsOnScreen?: boolean;
  /** What a pipeline reads, in place of the process's stdin. */
  readonly stdin?: AsyncIterable<Buffer>;
  /** What a helper thread runs. A host that names it takes many results, with their terminators, as one. */
  readonly threadScript?: string;
  /** In a helper thread. */
  readonly division?: Division;
}

/** The shell from which we were called, where it has told us its world. */
export interface CallingShell {
  readonly dialect: Dialect;
  readonly program: ByteString;
  scopeFor(dialect: Dialect): Scope;
}
