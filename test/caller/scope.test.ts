import { expect } from "vitest";
import { needs, runScript, scripts } from "../support/index.js";
import { INIT } from "./init/support.js";

const DECLARATIONS = {
  bash: ["", "-u", "-l", "-c", "-i", "-x", "-a", "-A", "-ux", "-al"],
  zsh: ["", "-u", "-l", "-i", "-x", "-a", "-A", "-ux", "-Z3"],
};
const BODIES = ['echo "${x-unset}"', "x=aB$1; x+=$1; echo $x; printenv x || :"];
const OUTSIDE = [":", "export x=outer"];

for (const [shell, option] of [["bash"], ["zsh"], ["zsh", "setopt typeset_to_unset"]] as const) {
  needs(shell).test(`a local with no value is the same on every route, in ${shell} ${option ?? ""}`, async () => {
    const script = (route: (body: string) => string) =>
      [
        `${INIT[shell]}; ${option ?? ":"}; export FNSH_HINTS=0`,
        ...DECLARATIONS[shell].flatMap((flags) =>
          OUTSIDE.flatMap((outside) =>
            // zsh assigns no plain value to an associative array.
            BODIES.slice(0, shell === "zsh" && flags === "-A" ? 1 : 2).map(
              (body, at) =>
                `f() { local ${flags} x; ${route(body)}; }; printf '%s: ' '${flags} ${outside} ${at}'; (${outside}; f 2)`,
            ),
          ),
        ),
      ].join("\n");
    const [plain, piped] = await Promise.all(
      [(body: string) => body, (body: string) => `echo 2 | each '${body}'`].map((route) =>
        runScript(script(route), { shell }),
      ),
    );
    expect(plain.stderr).toBe("");
    expect(piped.stdout, piped.stderr).toBe(plain.stdout);
  });
}

scripts(
  [
    [
      "a float keeps its precision in a worker",
      `f() { local -F1 x; local -xE3 y; echo 2 | each 'x=$1 y=$1; echo $x $y'; }; f`,
      "2.0 2.00e+00",
    ],
  ],
  { shell: "zsh", before: INIT.zsh },
);
