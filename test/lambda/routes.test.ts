import { describe } from "vitest";
import { scripts } from "../support/index.js";

/** Each defines `run VERB LAMBDA ITEM…`. */
const ROUTES = {
  "as fnsh chooses": 'run() { command fnsh "$1" --shell "$SH" "${@:2}"; }',
  "in a worker": 'run() { FNSH_NATIVE=0 command fnsh "$1" --shell "$SH" "${@:2}"; }',
  "in the calling shell": 'eval "$(fnsh init "$SH")"; run() { "$@"; }',
  "as a dry run": 'run() { plan=$(command fnsh "$1" --dry-run --shell "$SH" "${@:2}") && "$SH" -c "$plan"; }',
};

for (const shell of ["bash", "zsh"]) {
  for (const [route, run] of Object.entries(ROUTES)) {
    describe(`${shell}, ${route}`, () => {
      const options = { shell, before: `SH=${shell}; ${run}` };
      scripts(
        [
          [
            "continue ends the item, and reaches no loop of the caller's",
            "touch a.tmp b.txt; for i in 1; do run each '[[ $1 == *.tmp ]] || continue; rm $1' a.tmp b.txt; echo $?; done; ls",
            "0\nb.txt",
          ],
          [
            "a count takes it out of the lambda's own loops, and no further",
            "for i in 1; do run each 'for x in a b; do echo $1$x; continue 2; done; echo no; continue 9' 1 2; run each 'continue 9; echo no' 1; echo on; done",
            "1a\n2a\non",
          ],
          ["eval may hold it", `run each 'eval "[ $1 = a ] && continue"; echo $1' a b`, "b"],
          [
            "break outside a loop is refused before anything runs",
            "run each 'touch $1; break' a 2>err; echo $?; grep -c takewhile err; ls",
            "2\n1\nerr",
          ],
          [
            "the word after >& is a file's name as it is, or a descriptor",
            `run each 'echo out >& $1.log; echo out >& $1' '$(touch ran)' "it's"; run each 'echo two >& $1' 2 2>&1; LC_ALL=C ls`,
            "two\n$(touch ran)\n$(touch ran).log\nit's\nit's.log",
          ],
          ["printf's character code is no arithmetic", `run each 'printf "%d\\n" "'\\''$1"' f`, "102"],
        ],
        options,
      );
      if (route === "as a dry run") return;
      scripts([["in a predicate, continue is a no", "run filter '[[ $1 == a ]] && continue; true' a b", "b"]], options);
    });
  }

  if (shell === "zsh") {
    const lambda = "local -A seen; seen[$1]=1; ((++seen[$1])); () { echo $1 } ${seen[$1]}";
    scripts([["a key is text beside syntax that only zsh reads", `fnsh each --shell zsh '${lambda}' 'f(1)'`, "2"]]);
  }

  describe(`${shell}'s functions`, () => {
    const refuses = (definition: string, item: string): [string, string, string] => [
      `${item} is kept from ${definition}`,
      `${definition}; item='${item}'; eachf f "$item"; echo $?; echo "$item" | eachf f; echo $?; ls
      fnsh eachf --trusted f "$item" >/dev/null; ls | grep -x ran`,
      "1\n1\nran",
    ];
    scripts(
      [
        refuses("f() { local n=${1//,/}; echo $((n / 1024)); }", "path[$,(>ran)]"),
        refuses('f() { echo $(($(echo "$1" | tr -d " "))); }', "path[$ (>ran)]"),
        refuses("f() { n=${1#*,}${1%,*}; echo $((n)); }", "(>ran)],path[$"),
        ...(shell === "bash" ? [refuses('f() { echo >& "$1.log"; }', "`>ran`")] : []),
      ],
      { shell, before: `eval "$(fnsh init ${shell})"` },
    );
  });
}
