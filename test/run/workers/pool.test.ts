import { describe } from "vitest";
import { LAMBDA_SHELLS, scripts } from "../../support/index.js";
import { runsBehave, workersBehave } from "./rows.js";

describe.each(LAMBDA_SHELLS)("workers in %s", (shell) => workersBehave(shell));

describe("a run", () => {
  runsBehave();
  // Not among the shared rows, since macOS has no such names.
  scripts([
    [
      "works in a folder whose name is not UTF-8",
      `mkdir $'d\\376'; cd $'d\\376'; X=$'\\375' fnsh each 'touch $1; printf %s "\${PWD##*/}$X" *' $'\\374' | hex`,
      "64fefdfc",
    ],
  ]);
});
