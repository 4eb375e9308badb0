import type { ByteString } from "./bytes.js";

/** Where the command keeps what it was told at its start. Every bundle finds it there, and the library finds nothing. */
const INHERITED = Symbol.for("fnsh.inherited");

/** What we were started with, and Node undid before any script ran. */
export interface Inherited {
  readonly ignoredSignals: readonly string[];
  /** Absent if it reached Node unchanged. */
  readonly environment?: ReadonlyMap<string, ByteString>;
  /** Where there is no /proc: in order, arguments that Node may have misread. */
  readonly doubtfulArguments: readonly ByteString[];
}

const holder = globalThis as { [INHERITED]?: Inherited };

export function inherit(facts: Inherited): void {
  holder[INHERITED] = facts;
}

export function inherited(): Inherited | undefined {
  return holder[INHERITED];
}

/** The signals that were ignored when the command started, such as "HUP" under `nohup`. */
export function ignoredSignals(): readonly string[] {
  return inherited()?.ignoredSignals ?? [];
}
