import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { INIT } from "../../caller/init/support.js";
import { needs, runScript, scripts } from "../../support/index.js";

const NOTABLE = ["it's.txt", "Film [1080p].mkv", "x]$(touch ran)", "a[$(touch ran)]", "`touch ran`", "@", "*", "(r)x"];
const generated = fc.string({ unit: fc.constantFrom(..."ab0[]$()`'\"\\ ,@*!~#=+\n{}é"), minLength: 1, maxLength: 6 });
const KEYS = [...new Set([...NOTABLE, "010", " 1", ...fc.sample(generated, 40)])];

// Each adds 1 to the entry for its item.
const LAMBDAS = [
  "((++c[$1]))",
  "c[$1]=$((c[$1] + 1))",
  "c[$1]=$((${c[$1]:-0} + 1))",
  "|key| : $((c[$key] += 1))",
  "k=$1; ((c[$k]++, 1))",
  "((++c[${1#nothing}]))",
  "((++c[$1:gs/nothing/x/]))",
  'let "++c[$1]"',
  "let c[$1]+=1",
  "[[ c[$1] -gt 0 ]] && c[$1]=2 || c[$1]=1",
  "if [[ -v c[$1] ]]; then c[$1]=2; else c[$1]=1; fi",
  "n=${#1}; ((c[$1] > 0 ? (c[$1] += n / n) : (c[$1] = 1)))",
  "for ((i = c[$1]; c[$1] == i; c[$1]++)); do :; done",
];
const OWN = {
  bash: ['((++c["$1"]))', 'n=${c[$1]-0}; unset "c[$1]"; c[$1]=$((n + 1))'],
  zsh: ["c[$1]=$(($c[$1] + 1))"],
};
const CALLERS = [
  ["bash", ":"],
  ["bash", "BASH_COMPAT=42"],
  ["zsh", ":"],
] as const;

for (const [shell, setting] of CALLERS) {
  needs(shell).test(`any item is a key, in ${shell} after ${setting}`, async () => {
    const lambdas = [...LAMBDAS, ...OWN[shell]];
    const script = `${INIT[shell]}; ${setting}; export FNSH_HINTS=0
      while IFS= read -r lambda <&3; do
        unset c; typeset -A c; each "$lambda" "$@" "$@"; twos=0
        for item; do [ "\${c[$item]}" = 2 ] && twos=$((twos + 1)); done
        printf '%s: %s of %s\\n' "$lambda" $twos \${#c[@]}
      done 3<<'END'\n${lambdas.join("\n")}\nEND\n`;
    const { stdout, stderr, cwd } = await runScript(script, { shell, args: KEYS });
    expect(existsSync(join(cwd, "ran"))).toBe(false);
    expect(stdout, stderr).toBe(lambdas.map((lambda) => `${lambda}: ${KEYS.length} of ${KEYS.length}\n`).join(""));
  });
}

describe.each(["bash", "zsh"] as const)("keys in %s", (shell) =>
  scripts(
    [
      [
        "a worker takes any key",
        `command fnsh each --shell ${shell} 'typeset -A c; ((++c[$1])); ((++c[$1])); echo \${c[$1]} \${#c[@]}' "it's" 'x]$(touch ran)'; ls`,
        "2 1\n2 1",
      ],
      [
        "a key can have several parts, and its command runs once",
        `typeset -A c; each '((++c[$1,$1:e])); ((++c[$(echo x >>log; printf %s $1)]))' "it's [a].b"
         k="it's [a].b"; both=$k,b; echo \${c[$both]} \${c[$k]} \${#c[@]}; cat log`,
        "1 1 2\nx",
      ],
      [
        "an entry that an item has set is still checked",
        `typeset -A c; each 'c[$1]=\${1#*=}; echo $((c[$1] + 1))' "it's=4" "it's=PATH" 2>&1`,
        '5\nfnsh: not a number: "PATH"',
      ],
      [
        "the subscript of a plain array is still a number",
        `c=(5 5 5); each 'echo $((c[$1 - 1] + 1))' 02 'x]$(touch ran)' 'c[$(touch ran)]' word 2>/dev/null; echo $?; ls`,
        "6\n1",
      ],
    ],
    { shell, before: INIT[shell] },
  ),
);

scripts([
  [
    "under assoc_expand_once, a builtin gets a plain key and no other",
    `${INIT.bash}; shopt -s assoc_expand_once; typeset -A c
     each 'let "++c[$1]"' 'a b' 'x]+y[$(touch ran)' 2>/dev/null; each '((++c[$1]))' 'a b'; echo "\${!c[@]} \${c[@]}"; ls`,
    "a b 2",
  ],
]);
