const ASKS_FOR_DEBUGGER = /(?:^|\s)--inspect(?:-brk|-wait)?(?:[=\s]|$)/;

/**
 * Node answers SIGUSR1 by opening a port on which any local user can run code. With this the signal does nothing, rather
 * than end us: it asks for one more job, and the sender cannot know whether this run has any use for one.
 * Only for a process that is fnsh's own, since a program that uses the library keeps its signals.
 */
export function keepDebuggerClosed(): void {
  process.on("SIGUSR1", () => {});
  if (ASKS_FOR_DEBUGGER.test([...process.execArgv, process.env.NODE_OPTIONS].join(" "))) return;
  // The signal may have come while Node was starting. node:inspector has the same call, but takes milliseconds to load.
  (process as { _debugEnd?: () => void })._debugEnd?.();
}
