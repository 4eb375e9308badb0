/** A failure with a known cause: it is shown as one line, and `status` is the exit status. */
export class FnshError extends Error {
  override name = "FnshError";
  readonly status: number;

  constructor(message: string, status = 1) {
    super(message);
    this.status = status;
  }
}

/** The command itself is wrong: an option, a lambda, or a limit that it passes. */
export class UsageError extends FnshError {
  constructor(message: string) {
    super(message, 2);
  }
}

/** The reader of our output has gone, which ends the run in silence. */
export class OutputClosed extends FnshError {
  constructor() {
    super("the output was closed", 141);
  }
}

/** A signal has asked the command to stop. */
export class Interrupted extends FnshError {
  /** A terminal sends these to all of its foreground processes. */
  readonly isFromKeyboard: boolean;

  constructor(signal: string) {
    super(`stopped by ${signal}`);
    this.isFromKeyboard = signal === "SIGINT" || signal === "SIGQUIT";
  }
}

/** The system's code for an error, such as "ENOENT". */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Node gives only the code for these. */
const SPAWN_ERRORS: Record<string, string> = {
  E2BIG: "argument list too long",
  EACCES: "permission denied",
  EAGAIN: "too many processes",
  EMFILE: "too many open files",
  ENFILE: "too many open files",
  ENOENT: "command not found",
  ENOMEM: "out of memory",
};

/** "no space left on device", without the code and the call that Node puts around it. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const spawning = message.startsWith("spawn") ? SPAWN_ERRORS[errorCode(error) ?? ""] : undefined;
  return spawning ?? /^E[A-Z0-9]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
