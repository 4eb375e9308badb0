import { type Case, has, smallerCases } from "./case.js";
import { compare, type Difference, expectations, ranHazard } from "./compare.js";
import { backEndIn, explanation, RAN_HERE, type Route, routesFor } from "./routes.js";
import { exportsFor, type Sandbox } from "./sandbox.js";

export interface Find extends Difference {
  trial: Case;
  route: Route;
}

const SHRINKING_MS = 15_000;

/** Runs a case on every route, or on the one named, up to the first that differs. `count` hears what really happened. */
export async function check(trial: Case, sandbox: Sandbox, count: (event: string) => void, only?: string) {
  const expected = expectations(trial, sandbox);
  const backEnd = backEndIn((await sandbox.run(trial.shell, explanation(trial))).stdout);
  for (const route of routesFor(trial, backEnd)) {
    if (only !== undefined && route.name !== only) continue;
    const actual = await sandbox.run(trial.shell, route.script);
    const difference = await compare(trial, route, actual, expected);
    if (difference) return { ...difference, trial, route } satisfies Find;
    if (has(trial, "refused")) continue;
    count(route.name);
    if (actual.stderr.includes(RAN_HERE)) count("calling shell");
  }
  if (trial.hazards.length > 0 && has(trial, "numbers") && ranHazard(await expected.withAll()))
    count("a hazard that the plain loop runs");
  return undefined;
}

/** The smallest case found in a short while that differs in the same way on the same route. */
export async function shrink(find: Find, sandbox: Sandbox, until = Date.now() + SHRINKING_MS): Promise<Find> {
  for (const trial of smallerCases(find.trial)) {
    if (Date.now() > until) break;
    const smaller = await check(trial, sandbox, () => {}, find.route.name);
    if (smaller?.what === find.what) return shrink(smaller, sandbox, until);
  }
  return find;
}

export function report({ trial, route, what, expected, actual }: Find) {
  const cut = (text: string) => (text.length > 300 ? `${text.slice(0, 200)}…${text.slice(-40)}` : text);
  const brief = (outcome: object) =>
    JSON.stringify(outcome, (_, value) => (typeof value === "string" ? cut(value) : value));
  return `${trial.shell.name}, ${route.name}: ${what}
${exportsFor(trial.shell)}
${route.script}
expected: ${brief(expected)}
actual:   ${brief(actual)}`;
}
