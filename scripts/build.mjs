// Bundles the command and the library into dist/. Types come from tsc, in `npm run build`.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { withCodeCache } from "./build/code-cache.mjs";
import { commandHead } from "./build/head.mjs";
import { initFiles } from "./build/init-text.mjs";
import { licenceNotices } from "./build/notices.mjs";
import { embeddedFiles, lazyBuiltins, lazyCommands, lazyMcp } from "./build/plugins.mjs";
import { publish } from "./build/publish.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const COMMANDS = "src/cli/commands";
const INIT_TEXT = "src/cli/init-text.ts";
const MCP = "src/app/mcp/application.ts";
const MANUAL = "src/cli/help/manual.ts";
const commands = existsSync(COMMANDS) ? readdirSync(COMMANDS).filter((name) => name.endsWith(".ts")) : [];

// CommonJS, because Node starts it sooner than a module.
const COMMAND_OPTIONS = {
  format: "cjs",
  minify: true,
  define: { "import.meta.url": "__filename" },
  plugins: [embeddedFiles, lazyBuiltins, lazyMcp],
};
// Names stay, for those who read a stack trace.
const LIBRARY_OPTIONS = {
  format: "esm",
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [embeddedFiles],
};

const BUNDLES = [
  ...commands.map((name) => ({
    ...COMMAND_OPTIONS,
    entryPoints: [`${COMMANDS}/${name}`],
    outfile: `dist/bin/commands/${basename(name, ".ts")}.cjs`,
  })),
  {
    ...COMMAND_OPTIONS,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/bin/fnsh.cjs",
    banner: { js: commandHead() },
    plugins: [...COMMAND_OPTIONS.plugins, lazyCommands],
  },
  {
    ...COMMAND_OPTIONS,
    entryPoints: ["src/cli/thread.ts"],
    outfile: "dist/bin/thread.cjs",
    plugins: [...COMMAND_OPTIONS.plugins, lazyCommands],
  },
  ...(existsSync(MCP) ? [{ ...COMMAND_OPTIONS, entryPoints: [MCP], outfile: "dist/bin/mcp.cjs" }] : []),
  ...Object.entries({ "src/index.ts": "dist/index.js", "src/app/index.ts": "dist/app.js" })
    .filter(([entry]) => existsSync(entry))
    .map(([entry, outfile]) => ({ ...LIBRARY_OPTIONS, entryPoints: [entry], outfile })),
];

const results = await Promise.allSettled(BUNDLES.map(bundle));
const built = results.filter(({ status }) => status === "fulfilled").map(({ value }) => value);
const files = new Map(built.flatMap(({ outputFiles }) => outputFiles).flatMap(filesFor));
files.set("dist/THIRD-PARTY-NOTICES", licenceNotices(built.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
// See src/caller/named-source.ts.
files.set("dist/lambda", 'builtin eval "$1"\n');
if (existsSync(MANUAL)) files.set("dist/fnsh.1", await manualPage());
if (existsSync(INIT_TEXT))
  for (const [path, text] of initFiles((await load(INIT_TEXT)).initText)) files.set(path, text);
publish(files, { removeOthers: built.length === BUNDLES.length });
if (built.length < BUNDLES.length) process.exitCode = 1;

function bundle(options) {
  return build({
    bundle: true,
    platform: "node",
    target: "node20",
    write: false,
    metafile: true,
    logLevel: "warning",
    ...options,
  });
}

async function load(source) {
  const { outputFiles } = await bundle({ entryPoints: [source], format: "esm", plugins: [embeddedFiles] });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

async function manualPage() {
  const manual = await load(MANUAL);
  return manual.manualPage(JSON.parse(readFileSync("package.json", "utf8")).version);
}

function filesFor({ path, text }) {
  return basename(dirname(path)) === "commands" ? withCodeCache(path, text) : [[path, text]];
}
