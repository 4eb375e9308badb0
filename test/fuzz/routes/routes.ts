import { singleQuote } from "../../../src/argv/posix-word.js";
import { allItems, type Case, definitionsFor, has } from "./case.js";
import { render } from "./grammar.js";

/** What `--explain` says that a command with no option does. */
export type BackEnd = "native" | "programs" | "worker";

export interface Route {
  name: string;
  script: string;
  /** Items run at once, so the lines of a file that they share come in any order. */
  isParallel?: boolean;
  /** The status is that of a plan, which is its last command's. */
  isPlan?: boolean;
}

/** On stderr, it shows that a lambda ran in the calling shell, which alone remembers what it compiled. */
export const RAN_HERE = "ran in the calling shell";

export const explanation = (trial: Case) => command(trial, "--explain");

export function backEndIn(explained: string): BackEnd {
  if (/^back end: native/m.test(explained)) return "native";
  return /^back end: programs/m.test(explained) ? "programs" : "worker";
}

export function routesFor(trial: Case, backEnd: BackEnd): Route[] {
  const { verb, shell } = trial;
  const inWorkers = (options: string) => `FNSH_NATIVE=0 ${command(trial, options)}`;
  const routes: Route[] = [{ name: backEnd, script: command(trial, "") }];
  if (backEnd !== "worker") routes.push({ name: "worker", script: inWorkers("") });
  // In parallel, `first` may have started items after its answer.
  if (verb !== "first") routes.push({ name: "-j2", script: inWorkers("-j2"), isParallel: true });
  if (verb !== "first" && backEnd === "programs")
    routes.push({ name: "programs, -j2", script: command(trial, "-j2"), isParallel: true });
  // The plan of a predicate runs the lambda, and does not pick items.
  if (verb === "each" || verb === "map") {
    const script = `${command(trial, "--dry-run")} >"$TMPDIR/plan" && ${shell.dialect} "$TMPDIR/plan"`;
    routes.push({ name: "dry run", script, isPlan: true });
  }
  if (shell.dialect === "dash") return routes;
  routes.push({ name: "init, pipe", script: underInit(trial, fromPipe(trial)) });
  // docs/shell.md: in the calling shell, assignments persist.
  if (!has(trial, "carries")) routes.push({ name: "init, arguments", script: underInit(trial, withArguments(trial)) });
  return routes;
}

const words = (trial: Case) =>
  has(trial, "long") ? `$(seq ${trial.items.length})` : allItems(trial).map(singleQuote).join(" ");
const opening = (trial: Case) => `fnsh ${trial.verb}${has(trial, "records") ? " --words" : ""}`;
const lambdaOf = (trial: Case) => singleQuote(render(trial.tree).lambda);

function command(trial: Case, options: string) {
  const lambda = singleQuote([...definitionsFor(trial), render(trial.tree).lambda].join("; "));
  return [opening(trial), "--shell", trial.shell.dialect, options, lambda, words(trial)].filter(Boolean).join(" ");
}

function withArguments(trial: Case) {
  return `${opening(trial)} ${lambdaOf(trial)} ${words(trial)}`;
}

function fromPipe(trial: Case) {
  const [end, option] = allItems(trial).some((item) => item.includes("\n")) ? ["\\0", " -0"] : ["\\n", ""];
  return `printf '%s${end}' ${words(trial)} | ${opening(trial)}${option} ${lambdaOf(trial)}`;
}

function underInit(trial: Case, call: string) {
  return `eval "$(fnsh init ${trial.shell.dialect})"
main() { ${[...definitionsFor(trial), call].join("; ")}; }
main; result=$?; [ -z "\${__fnsh_entries-}" ] || echo ${RAN_HERE} >&2; exit $result`;
}
