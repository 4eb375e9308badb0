import { readFileSync } from "node:fs";
import { basename, relative, resolve } from "node:path";
import { assembledModule } from "./assemble.mjs";

/** `import text from "./file.sh?raw"` embeds the file, and `import program from "./file.wat"` its binary. */
export const embeddedFiles = {
  name: "embedded-files",
  setup(build) {
    build.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await assembledModule(path) }));
    build.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: relative(".", resolve(resolveDir, path.slice(0, -"?raw".length))),
      namespace: "raw",
    }));
    build.onLoad({ filter: /./, namespace: "raw" }, ({ path }) => ({ contents: readFileSync(path), loader: "text" }));
  },
};

/** `import("node:net")` becomes a late `require`, because a real `import()` would start Node's module loader. */
export const lazyBuiltins = replaceDynamicImports(
  "builtin",
  /^node:/,
  (path) => `module.exports = require(${JSON.stringify(path)});`,
);

/** `import("./commands/NAME.js")` loads that command's own bundle. Commands have named exports only. */
export const lazyCommands = replaceDynamicImports(
  "command",
  /^\.\/commands\/[^/]+\.js$/,
  (path) => `module.exports = require("./scripts/build/load-command.cjs")("${basename(path, ".js")}");`,
);

/** The MCP back end is a bundle of its own, so that no other application waits for its library to be read. */
export const lazyMcp = {
  name: "lazy-mcp",
  setup(build) {
    build.onResolve({ filter: /\/mcp\/application\.js$/ }, () => ({ path: "mcp", namespace: "mcp" }));
    build.onResolve({ filter: /./, namespace: "mcp" }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: "mcp" }, () => ({ contents: 'module.exports = require("../mcp.cjs");' }));
  },
};

function replaceDynamicImports(namespace, filter, contentsFor) {
  return {
    name: `lazy-${namespace}`,
    setup(build) {
      build.onResolve({ filter }, ({ path, kind }) => (kind === "dynamic-import" ? { path, namespace } : undefined));
      build.onResolve({ filter: /^node:/, namespace }, ({ path }) => ({ path, external: true }));
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: contentsFor(path), resolveDir: "." }));
    },
  };
}
