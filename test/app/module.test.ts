import { expect } from "vitest";
import { needs, ROOT, scripts } from "../support/index.js";
import { openShell } from "../support/terminal.js";

const before = `cat >a.mjs <<'END'
import { defineApp } from "fnsh/app";
const boom = () => setTimeout(() => { throw new Error("boom"); });
export default defineApp({ name: "demo", commands: {
  say: { summary: "s", async run({ args }) { await new Promise((go) => setTimeout(go, args[1])); console.log(args[0]); console.error("e"); } },
  late: { summary: "s", run() { boom(); } },
  stuck: { summary: "s", run: () => new Promise(boom) },
  sort: { summary: "s", run() {} },
  tally: { summary: "s", async run({ stdin, print }) { await print("ready"); let n = 0; for await (const c of stdin) await print("read " + (n += c.length)); print("got " + n); } },
} });
END`;

scripts(
  [
    [
      "each command has its own console",
      "fnsh shell a.mjs -c 'say a 200 >1 2>e & say b 0 >2 2>&1; wait'; cat 1 e 2",
      "a\ne\nb\ne",
    ],
    [
      "a throw in a timer fails only a command that still runs",
      "fnsh shell a.mjs -c 'late; stuck 2>&1; echo $?; say p'",
      "stuck: boom\n1\np",
    ],
    [
      "help spells a command that the system has",
      "fnsh shell a.mjs -c 'demo help' | grep -o '^  [a-z ]*sort'",
      "  demo sort",
    ],
    [
      "TypeScript loads, or the message says how",
      `echo 'const name: string = "t"; export default { name, commands: {} };' >t.mts
       fnsh shell t.mts -c 'echo "ran$NODE_OPTIONS"' 2>&1 | grep -c '^ran$\\|npm install --save-dev tsx'`,
      "1",
    ],
    ...["commonjs", "module"].map((type) => [
      `TypeScript loads through the tsx of a project of the type ${type}, which has no fnsh`,
      `mkdir -p p/node_modules; cd p; ln -s ${ROOT}/node_modules/tsx node_modules; echo '{"type": "${type}"}' >package.json
       echo 'import { defineApp } from "fnsh/app"; enum Size { Small, Big }
         export default defineApp({ name: "t", commands: { big: { run() { console.log(Size.Big); } } } });' >t.ts
       fnsh shell t.ts -c 'big | sed s/^/size=/; echo "[$NODE_OPTIONS]"'`,
      "size=1\n[]",
    ]),
    ...["bash", "zsh"].map((shell) => [
      `commands work in workers after init, in ${shell}`,
      `fnsh shell a.mjs --shell ${shell} -c 'eval "$(fnsh init ${shell})"; each -j2 "say \\$1" r s'`,
      "r\ns",
    ]),
  ],
  { before, programs: ["zsh"] },
);

for (const [shell, command] of [
  ["bash", "tally"],
  ["bash", "tally | cat"],
  ["zsh", "tally"],
  ["zsh", "tally | cat"],
  ["dash", "tally"],
]) {
  needs(shell, "tmux").test(
    `Ctrl-Z stops "${command}" in ${shell} as it reads the terminal, and fg goes on`,
    async () => {
      const terminal = await openShell("sh", before);
      await terminal.enter(`touch ~/.zshrc; fnsh shell a.mjs --shell ${shell}`);
      await terminal.waitFor("(demo)");
      await terminal.enter(command);
      await terminal.waitFor("ready");
      await terminal.enter("abc");
      await terminal.waitFor("read 4");
      await terminal.press("C-z");
      await terminal.waitFor(/(?:stopped|suspended).*\(demo\)/is);
      await terminal.enter("say between | tr a-z A-Z");
      await terminal.waitFor(/BETWEEN.*\(demo\)/s);
      await terminal.enter("fg");
      await terminal.waitFor(/fg\n.*(?:tally|continued|follow)/);
      await terminal.enter("d");
      await terminal.waitFor("read 6");
      await terminal.press("C-d");
      expect(await terminal.waitFor(/got 6\n.*\(demo\)/s)).not.toContain("has ended");
    },
  );
}
