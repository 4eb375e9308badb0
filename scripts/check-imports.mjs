// Fails when an import in src/ points at a later layer, or when imports that carry values form a circle.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** Each may import from itself and from those before it. The library's entry stands on all but the command. */
const LAYERS = [
  "base",
  "argv",
  "arith",
  "lambda",
  "items",
  "system",
  "run",
  "verbs",
  "jobs",
  "app",
  "caller",
  "project",
  "library",
  "index",
  "cli",
];

/** A circle may pass through the files of one walk, and through no others. */
const TREE_WALKS = [
  // Shell syntax nests: a command holds words, whose expansions hold arithmetic, patterns and commands again.
  [
    "arithmetic",
    "arrays",
    "builtins",
    "commands",
    "conditions",
    "expansions",
    "loop",
    "operations",
    "patterns",
    "pipeline",
    "printf",
    "read",
    "redirections",
    "regex",
    "simple-command",
    "words",
  ].map((name) => join("lambda/native/lower", `${name}.ts`)),
];

const RELATIVE_IMPORT =
  /(?:\b(?:import|export)\s+type\s+(?:\{[^}]*\}|[\w\s*]+?)\s*from|\btypeof\s+import)\s*\(?\s*"(?<typeTarget>\.\.?\/[^"]+)"|\b(?:from|import)\s*\(?\s*"(?<valueTarget>\.\.?\/[^"]+)"/g;

const source = process.argv[2] ?? fileURLToPath(new URL("../src", import.meta.url));
const paths = readdirSync(source, { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".d.ts"))
  .sort();
const imports = new Map(paths.map((path) => [path, importsOf(path)]));
const problems = [...paths.flatMap(layerProblemsIn), ...circleProblems()];
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;

/** `import { type A }` counts as carrying values: with `verbatimModuleSyntax` it still loads the file. */
function importsOf(path) {
  return [...readFileSync(join(source, path), "utf8").matchAll(RELATIVE_IMPORT)].map(({ groups }) => {
    const target = groups.valueTarget ?? groups.typeTarget;
    const file = join(dirname(path), target).replace(/\.js$/, ".ts");
    return { target, file, carriesValues: groups.valueTarget !== undefined };
  });
}

function layerProblemsIn(path) {
  const layer = layerOf(path);
  if (!LAYERS.includes(layer)) return [`src/${path}: belongs to none of the layers (${LAYERS.join(", ")})`];
  return imports
    .get(path)
    .filter(({ file }) => LAYERS.indexOf(layerOf(file)) > LAYERS.indexOf(layer))
    .map(({ target, file }) => `src/${path}: ${layer} must not import from ${layerOf(file)} ("${target}")`);
}

function layerOf(path) {
  return path.split(sep)[0].replace(/\.ts$/, "");
}

function circleProblems() {
  const reported = new Set();
  const circles = [];
  for (const path of paths) {
    const circle = reported.has(path) ? undefined : shortestCircleFrom(path);
    if (!circle) continue;
    for (const file of circle) reported.add(file);
    circles.push(`a circle of imports: ${circle.map((file) => `src/${file}`).join(" → ")}`);
  }
  return circles;
}

/** Its first step leaves the tree walk that `start` belongs to, so a circle within a walk is never found. */
function shortestCircleFrom(start) {
  const walk = TREE_WALKS.find((files) => files.includes(start)) ?? [];
  const firstSteps = loadedBy(start).filter((file) => !walk.includes(file));
  const routes = new Map(firstSteps.map((file) => [file, [start, file]]));
  for (const [file, route] of routes) {
    if (file === start) return route;
    for (const next of loadedBy(file)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return undefined;
}

function loadedBy(path) {
  return (imports.get(path) ?? []).filter(({ carriesValues }) => carriesValues).map(({ file }) => file);
}
