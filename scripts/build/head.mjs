import { readFileSync } from "node:fs";

const HEAD = "shell/head.sh";

/** bash takes a script for a binary if it has a NUL in its first 80 bytes, and some kernels read only 127. */
const LONG_SH = `/bin${"/.".repeat(40)}/sh`;
/**
 * A shim that is written in sh (pnpm's, and npm's for Git Bash) runs the whole line, less the NUL, and then the file. This
 * makes it `sh -c 'shift; exec /bin/sh "$@"' = node FILE`. A blank would end the name below, and pnpm turns a backslash into
 * a slash. pnpm also puts the text between double quotes, where it must stay one word.
 */
const SKIP_NODE = `$IFS-c$IFS'shift;exec$IFS/bin/sh$IFS"$''@"'$IFS`;
/**
 * A kernel stops at the NUL, and starts sh. npm takes all up to `=` for the name of a variable, leaves that out of its shims
 * for cmd and PowerShell since its value is blank, and starts Node. `env -S` would be plainer, but BusyBox lacks it.
 */
const SHEBANG = `#!/usr/bin/env ${LONG_SH}\0${SKIP_NODE}=\f node`;

/** The start of a file that both sh and Node can run: sh runs the head and never reads on, and Node sees a comment. */
export function commandHead() {
  // sh reads this at every start, so comments and indents stay behind.
  const code = readFileSync(HEAD, "utf8").replace(/^ *(#.*\n|\n)?/gm, "");
  if (code.includes("*/")) throw new Error(`${HEAD} holds "*/", which would end the comment around it`);
  return `${SHEBANG}\n":" //; : '\n/*'\n${code}*/;`;
}
