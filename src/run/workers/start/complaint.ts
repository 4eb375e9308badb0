import type { Complaint } from "../worker.js";

const SHORTAGE =
  /too many (open files|processes)|out of memory|cannot fork|can't fork|resource temporarily unavailable/i;
/** What ssh says of logins that go well, too. */
const CHATTER = /^(Warning: Permanently added|Connection to \S+ closed\.$)/;
const REFUSAL_LINES = 3;

/** One line on why a worker did not start. */
export function reasonIn(complaint: Complaint): string {
  if (typeof complaint === "string") return linesOf(complaint).at(-1) ?? complaint;
  const reasons = [
    // Either stream may hold the refusal, and the other a banner.
    linesOf(complaint.stdout).slice(-REFUSAL_LINES).join(" "),
    complaint.stderr.includes("Session open refused") &&
      "the shared connection is full (sshd's MaxSessions), and a new one failed",
    linesOf(complaint.stderr).at(-1),
  ];
  return reasons.filter(Boolean).join("; ") || "it exited at once";
}

/** What this machine ran out of, if that is the complaint. Behind a launcher, what was printed may be of another machine. */
export function shortageIn(complaint: Complaint, isLaunched: boolean): string | undefined {
  const text = typeof complaint === "string" ? complaint : isLaunched ? "" : complaint.stderr;
  return SHORTAGE.exec(text)?.[0].toLowerCase();
}

function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !CHATTER.test(line));
}
