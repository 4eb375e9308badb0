import { realpathSync } from "node:fs";
import { describe } from "vitest";
import { scripts } from "../support/index.js";

const shellOf = (args: string): string =>
  `fnsh each --explain ${args} a | sed -n 's/^shell: .*\\(.ash\\|zsh\\),.*/\\1/p'`;

describe.runIf(realpathSync("/bin/sh").endsWith("/dash"))("one plain program", () => {
  scripts([
    ["goes to dash from bash", shellOf("--shell bash 'ls -d $1'"), "dash"],
    ["goes to dash from zsh", shellOf("--shell zsh 'ls -d $1'"), "dash"],
    [
      "goes to dash with a list, though a function is exported",
      `f() { :; }; export -f f; ${shellOf("--batch 'ls $@'")}`,
      "dash",
    ],
    [
      "still gets exported functions with a long list",
      `f() { echo "it's $#"; }; export -f f; seq 300 | fnsh each --batch -j1 'bash -c "f \\"\\$@\\"" _ $@'`,
      "it's 300",
    ],
    [
      "still gets them with a short list",
      `f() { echo "it's $1"; }; export -f f; fnsh each --batch -j1 'bash -c "f \\$0" $1' a`,
      "it's a",
    ],
    [
      "is not taken for a function of that name",
      `ls() { echo mine; }; export -f ls; fnsh each --batch -j1 'ls $@' a`,
      "mine",
    ],
    ["keeps the modifiers of zsh", `fnsh each --shell zsh '/bin/echo $1:A' /a/../b`, "/b"],
    ["keeps the subscripts of zsh", `fnsh each --shell zsh '/bin/echo "$1[2]"' abc`, "b"],
    ["keeps the builtins of zsh", `fnsh each --shell zsh 'which $1' cd`, "cd: shell built-in command"],
  ]);
});
