import { describe } from "vitest";
import { scripts } from "../../support/index.js";

describe.each(["bash", "zsh"])("%s", (shell) => {
  const load = `eval "$(fnsh init ${shell} --calc)"`;
  scripts(
    [
      [
        "nothing is left out, even when loaded twice",
        `set -eu; ${load}; ${load}; fnsh init --check`,
        "short names: all defined\ncalculator: all defined",
      ],
      [
        "--check names what has each name",
        `touch each; chmod +x each; PATH=$PWD:$PATH; z() { :; }; alias map=ls
        ${load}; fnsh init --check | sed 's|(/.*/|(|; s/:[0-9]*)/)/'`,
        [
          `short names: "map" is left out: an alias has the name (map=${shell === "bash" ? "'ls'" : "ls"})`,
          'short names: "each" is left out: a program has the name (each)',
          'calculator: "z" is left out: a function has the name (script)',
        ].join("\n"),
      ],
      ["without init, it says how to load it", "fnsh init --check 2>&1 | grep -c 'not loaded.*eval'", "1"],
      [
        "a taken name is hinted at with the first result only",
        `exec 2>&1; z() { :; }; ${load}; echo loaded\n, 1\n, 2`,
        'loaded\nfnsh: hint: the calculator left out "z" ("fnsh init --check" says why); write as in ", z * 2"\n1\n2',
      ],
      ["FNSH_HINTS=0 turns that off", `exec 2>&1; FNSH_HINTS=0; z() { :; }; ${load}\n, 1`, "1"],
      ["a slip at the prompt", `${load}\n, '2^10' 2>&1`, "fnsh: hint: ^ is xor; for a power write 2**10\n8"],
    ],
    { shell },
  );
});

scripts(
  [
    [
      "fish has all names",
      `in_fish 'fnsh init fish | source; fnsh init fish | source; fnsh init --check'`,
      "short names: all defined",
    ],
    [
      "fish says what has a name",
      `touch each; chmod +x each; PATH=$PWD:$PATH
      in_fish 'abbr -a map ls; function filter; end; fnsh init fish | source; fnsh init --check' | sed 's/ (.*//'`,
      [
        'short names: "map" is left out: an abbreviation has the name',
        'short names: "each" is left out: a program has the name',
        'short names: "filter" is left out: a function has the name',
      ].join("\n"),
    ],
    [
      "fish looks again before a command line",
      `in_fish 'fnsh init fish | source; functions -e mapa; emit fish_preexec "fnsh init --check"; fnsh init --check'`,
      'short names: "mapa" is left out: it was removed',
    ],
    [
      "a shell under fish has not loaded init",
      `in_fish 'fnsh init fish | source; sh -c "fnsh init --check; :"' 2>&1 | grep -c 'not loaded.*init fish'`,
      "1",
    ],
  ],
  { before: 'in_fish() { fish --no-config -c "$1"; }', programs: ["fish"] },
);
