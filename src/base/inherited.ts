/** Where the command keeps what it was told at its start. Every bundle finds it there, and the library finds nothing. */
const INHERITED = Symbol.for("fnsh.inherited");

/** What we were started with, and Node undid before any script ran. */
export interface Inherited {
  readonly ignoredSignals: readonly string[];
}

const holder = globalThis as { [INHERITED]?: Inherited };

/** The signals that were ignored when the command started, such as "HUP" under `nohup`. */
export function ignoredSignals(): readonly string[] {
  return holder[INHERITED]?.ignoredSignals ?? [];
}
