import type { StartupError } from "../runner.js";

const SHORTAGE =
  /too many (open files|processes)|out of memory|cannot fork|can't fork|resource temporarily unavailable/i;
/** What ssh says of logins that go well, too. */
const CHATTER = /^(Warning: Permanently added|Connection to \S+ closed\.$)/;
const REFUSAL_LINES = 3;

/** One line on why a worker did not start. */
export function reasonIn(error: StartupError): string {
  if (typeof error === "string") return linesOf(error).at(-1) ?? error;
  const reasons = [
    // Either stream may hold the refusal, and the other a banner.
    linesOf(error.stdout).slice(-REFUSAL_LINES).join(" "),
    error.stderr.includes("Session open refused") &&
      "the shared connection is full (sshd's MaxSessions), and a new one failed",
    linesOf(error.stderr).at(-1),
  ];
  return reasons.filter(Boolean).join("; ") || "it exited at once";
}

/** What this machine ran out of, if that is the error. Behind a launcher, what was printed may be of another machine. */
export function shortageIn(error: StartupError, isLaunched: boolean): string | undefined {
  const text = typeof error === "string" ? error : isLaunched ? "" : error.stderr;
  return SHORTAGE.exec(text)?.[0].toLowerCase();
}

function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !CHATTER.test(line));
}
