import { doubtfulItems, parseRequest } from "../../../src/cli/verb/request.js";
import { openRun } from "../../../src/jobs/run.js";

/** The hints that a command line would get before any item runs. */
export async function hintsOf([command, ...args]: string[], variables: Record<string, string> = {}) {
  const request = await parseRequest(command, args);
  if (request === "help") return [];
  const environment = new Map(Object.entries({ HOME: "/home/me", PATH: process.env.PATH ?? "", ...variables }));
  const run = await openRun(request, { environment, signal: new AbortController().signal, ownsProcess: false });
  return run.hints.giveBeforeRun({ items: doubtfulItems(request, args) });
}
