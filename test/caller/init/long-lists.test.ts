import { describe, expect, test } from "vitest";
import { run } from "../../support/index.js";
import { INIT } from "./support.js";

describe.each(["bash", "zsh"] as const)("a long list in %s", (shell) => {
  test.each([
    [
      "keeps its order and index",
      `v=x; cmp <(map '$1$v$FNSH_INDEX' {1..6000}) <(seq 6000 | sed 's/.*/&x&/'); echo $?`,
      "0",
    ],
    ["is filtered", "set -u; filter '[[ $1 == 599? ]]' -- {1..6000} | tail -n 1", "5999"],
    ["keeps assignments", "n=0; each '((n += $1 == FNSH_INDEX))' {1..6001}; echo $n", "6001"],
    ["keeps a filter's assignments", "filter 'n=$1; false' {1..6000}; echo $n", "6000"],
    [
      "fills an array",
      `l=({1..2500} "it's" '$(a) é' ''); map --into a '$1' "\${l[@]}"; [ "\${a[*]}" = "\${l[*]}" ] && echo \${#a[@]}`,
      "2503",
    ],
    ["keeps an early failure", "each '[[ $1 != 2 ]]' {1..1200}; echo $?", "1"],
  ])("%s", async (_, script, printed) => {
    expect(await run([shell, "-c", `${INIT[shell]}\n${script}`])).toMatchObject({ stdout: `${printed}\n`, stderr: "" });
  });
});
