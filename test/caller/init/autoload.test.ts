import { describe } from "vitest";
import { KEY_RING } from "../../project/keys.js";
import { scripts } from "../../support/index.js";

const PROMPTS = { bash: "bash --norc --noediting -i", zsh: "zsh -f +Z -i" };
const STRICT = { bash: "set -eu; IFS=/o", zsh: "set -eu; IFS=/o; setopt shwordsplit ksharrays" };
const OWN_HOOK = {
  bash: `PROMPT_COMMAND=('one=$?' 'two=$?')`,
  zsh: "precmd() { one=$?; }; mine() { two=$?; }; precmd_functions=(mine)",
};

for (const shell of ["bash", "zsh"] as const) {
  const init = `eval "$(fnsh init ${shell} --autoload)"`;
  const options = { programs: ["gpg", "gpgconf", shell] };
  for (const [mode, command] of Object.entries({ prompt: PROMPTS[shell], script: shell })) {
    const typed = (...lines: string[]) => `${command} 2>errors <<'END'\n${lines.join("\n")}\nEND\ncat errors >&2`;
    const before = `${KEY_RING}
      project p 'echo loading; typeset -a list=(a b); hello() { echo "hello \${list[*]}"; }; return; echo never'; mkdir p/sub`;
    describe(`${shell} ${mode}`, () => {
      scripts(
        [
          [
            "loads once, globally, from below",
            typed(init, "cd p/sub", "hello", init, "cd ../..", "cd p", "hello"),
            "loading\nhello a b\nhello a b",
          ],
          [
            "loads the first folder, and the projects around it",
            `project p/sub 'echo "\${FNSH_PROJECT##*/}"'; cd p/sub\n${typed(init, "hello")}`,
            "loading\nsub\nhello a b",
          ],
          [
            "says why once, and loads when mended",
            `fnsh trust --remove $KEY; export KEY
             ${typed(init, "cd p", "cd ..", "cd p", "echo refused", "fnsh trust $KEY", "cd ..; cd p", "hello")}; grep -c 'not trusted' errors`,
            "refused\nloading\nhello a b\n1",
          ],
          [
            "works under strict options, which the file sees, in a folder with an odd name",
            `project $'q $(echo no)*\\n\\xff' '[[ -o nounset ]] && echo strict; false'\n${typed(STRICT[shell], init, "cd q*", "cd ../p", "hello")}`,
            "strict\nloading\nhello a/b",
          ],
          [
            "starts nothing without a project file, and keeps the status",
            typed(init, "__fnsh_node() { echo started >>~/log; }", "cd /; false", "echo $?", "cat ~/log"),
            "1",
          ],
          [
            "takes no program from the project through a relative PATH",
            `for name in fnsh node gpg; do ln -s /bin/false p/$name; done\n${typed(init, "PATH=.:$PATH", "cd p", "hello")}`,
            "loading\nhello a b",
          ],
          [
            "keeps the last argument and the EXIT trap",
            typed("trap 'echo bye' EXIT", init, "cd p", 'echo "$_"'),
            "loading\np\nbye",
          ],
          ["follows a file's own cd", `project c 'cd ../p'\n${typed(init, "cd c", "hello")}`, "loading\nhello a b"],
          ...(mode === "prompt"
            ? ([
                [
                  "keeps the user's hooks",
                  typed(OWN_HOOK[shell], init, "cd p; (exit 7)", "echo $? $one $two"),
                  "loading\n7 7 7",
                ],
                [
                  "loads globally after a function's cd",
                  typed(init, "go() { cd p; }", "go", "hello"),
                  "loading\nhello a b",
                ],
              ] as const)
            : []),
        ],
        { before, ...options },
      );
    });
  }
}
