import { readFileSync } from "node:fs";

const HEAD = "shell/head.sh";

/** The start of a file that both sh and Node can run: sh runs the head and never reads on, and Node sees a comment. */
export function commandHead() {
  // sh reads this at every start, so comments and indents stay behind.
  const code = readFileSync(HEAD, "utf8").replace(/^ *(#.*\n|\n)?/gm, "");
  if (code.includes("*/")) throw new Error(`${HEAD} holds "*/", which would end the comment around it`);
  // Package tools expect env, and the full path works with any PATH.
  return `#!/usr/bin/env /bin/sh\n":" //; : '\n/*'\n${code}*/;`;
}
