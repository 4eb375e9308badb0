import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { needs } from "../../../support/index.js";
import { openShell, PROMPT } from "../../../support/terminal.js";
import { INIT } from "../support.js";

const COMPINIT = "autoload -Uz compinit; compinit -u -D";
const OWN = "my_own_function() { :; }";

const SETUPS = [
  ["bash", "plain", `${OWN}; ${INIT.bash}`],
  ["bash", "with odd options, loaded twice", `${OWN}; set -eu; IFS=a-; shopt -s failglob; ${INIT.bash}; ${INIT.bash}`],
  ["zsh", "after compinit", `${OWN}; ${COMPINIT}; ${INIT.zsh}`],
  ["zsh", "before compinit", `${OWN}; ${INIT.zsh}; ${COMPINIT}`],
  ["zsh", "without compinit", `${OWN}; ${INIT.zsh}`],
  [
    "zsh",
    "with odd options, loaded twice",
    `${OWN}; ${COMPINIT}; setopt shwordsplit ksharrays nounset; IFS=a-; ${INIT.zsh}; ${INIT.zsh}`,
  ],
  ["fish", "loaded twice", `function my_own_function; end; ${INIT.fish}; ${INIT.fish}`],
] as const;

/** What is typed before TAB, and what TAB adds. */
const LINES = [
  ["fnsh rewr", "ite"],
  ["fnsh --vers", "ion"],
  ["fnsh help til", "de"],
  ["fnsh help reci", "pes"],
  ["fnsh init fi", "sh"],
  ["fnsh init bash --au", "toload"],
  ["fnsh quote --for pow", "ershell"],
  ["fnsh map --skip-e", "mpty"],
  ["fnsh map -j 2 --shell bu", "sybox"],
  ["fnsh map --shell=bu", "sybox"],
  ["fnsh map --from=some-f", "ile"],
  ["fnsh map --ssh me@host:22 --fields = --skip-e", "mpty"],
  ["fnsh rewrite --rename a=b my_own_f", "unction"],
  ["fnsh trace my_own_f", "unction"],
  ["map -0j 2 --from some-f", "ile"],
  ["map '$1:r x' some-f", "ile"],
  ["map '$1' --skip-e", ""],
  ["map -- --skip-e", ""],
  ["map --inver", ""],
  ["filter --inver", "t"],
  ["foldl --skip-e", "mpty"],
  ["eachf -j2 my_own_f", "unction"],
  ["TEST my_own_f", "unction"],
  ["TEST cat some-f", "ile"],
];

for (const [shell, name, startup] of SETUPS) {
  needs("tmux", shell).test(`completion in ${shell}, ${name}`, async () => {
    const terminal = await openShell(shell, startup);
    writeFileSync(join(terminal.cwd, "some-file"), "");
    // compctl sees no value inside a word.
    const lines = LINES.filter(([typed]) => name !== "without compinit" || !/--\w+=/.test(typed));
    for (const [index, [typed, added]] of lines.entries()) {
      await terminal.type(`\x15${typed}\t%${index}%`);
      const screen = await terminal.waitFor(`%${index}%`);
      expect.soft(screen.replace(/ ?%\d+%/, "")).toBe(`${PROMPT} ${typed}${added}`);
    }
  });
}

for (const [shell, , startup] of [SETUPS[2], SETUPS[6]]) {
  needs("tmux", shell).test(`${shell} lists commands with their summaries`, async () => {
    const terminal = await openShell(shell, startup);
    await terminal.type("fnsh re\t");
    expect(await terminal.waitFor("replay")).toMatch(/rewrite .*run a command with changed arguments/);
  });
}
