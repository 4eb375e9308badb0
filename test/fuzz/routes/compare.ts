import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { allItems, type Case, has } from "./case.js";
import { MARKER } from "./items.js";
import { plainLoop } from "./plain-loop.js";
import type { Route } from "./routes.js";
import type { Outcome, Sandbox } from "./sandbox.js";

export interface Difference {
  what: string;
  expected: Partial<Outcome>;
  actual: Outcome;
}

export const ranHazard = ({ files }: Outcome) => Object.keys(files).some((name) => basename(name) === MARKER);

/** The plain loop's outcome with all the items, and without the hazardous ones. Each is worked out once, if at all. */
export function expectations(trial: Case, sandbox: Sandbox) {
  const once = (items: string[]) => {
    let outcome: Promise<Outcome> | undefined;
    return () => (outcome ??= sandbox.run(trial.shell, plainLoop(trial, items)));
  };
  return { withAll: once(allItems(trial)), withoutHazard: once(trial.items) };
}

/** How a route's outcome differs from the plain loop's, apart from the ways that the docs allow. */
export async function compare(
  trial: Case,
  route: Route,
  actual: Outcome,
  { withAll, withoutHazard }: ReturnType<typeof expectations>,
): Promise<Difference | undefined> {
  if (ranHazard(actual)) return { what: "an item ran as code", expected: { files: {} }, actual };

  if (has(trial, "refused")) {
    const expected = { stdout: "", files: {} };
    const isRefused = actual.status !== 0 && actual.stdout === "" && Object.keys(actual.files).length === 0;
    return isRefused ? undefined : { what: "a mistake was not refused", expected, actual };
  }

  // The check for numbers fails a hazardous item wherever it is first used, so only what came before those is known.
  if (trial.hazards.length > 0 && has(trial, "numbers")) {
    const expected = await withoutHazard();
    const isKept = ([name, text]: [string, string]) => route.isParallel || actual.files[name]?.startsWith(text);
    const agrees = actual.stdout.startsWith(expected.stdout) && Object.entries(expected.files).every(isKept);
    return agrees ? undefined : { what: "the numbers gave something else", expected, actual };
  }

  // The guard may refuse a hazardous item, which then fails without running.
  const isGuarded = trial.hazards.length > 0 && actual.stderr.includes("could run a command by way of");
  const expected = isGuarded ? await withoutHazard() : await withAll();
  const status = isGuarded && trial.verb !== "first" ? 1 : expected.status;
  const inOrder = (text: string) => (route.isParallel ? [...text].sort().join("") : text);
  const files = (outcome: Outcome) => Object.entries(outcome.files).map(([name, text]) => [name, inOrder(text)]);
  const what = [
    actual.stdout !== expected.stdout && "stdout",
    actual.status !== status && !route.isPlan && "status",
    !isDeepStrictEqual(files(actual), files(expected)) && "files",
  ].filter(Boolean);
  return what.length > 0 ? { what: `other ${what.join(", ")}`, expected: { ...expected, status }, actual } : undefined;
}
