import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { singleQuote } from "../../../src/argv/posix-word.js";
import { needs, runScript, SEED } from "../../support/index.js";
import { ARRIVALS, functionsFor, trials } from "./generators.js";

const TRIALS = Number(process.env.FNSH_TEST_GUARDS || 25);
const NUMBER = "2";

/** ksh has no `init`, so its functions are part of the lambda. */
const PLACES = [
  { shell: "bash", place: "workers", command: "each -j2" },
  { shell: "zsh", place: "workers", command: "each -j2" },
  { shell: "ksh", place: "workers", command: "fnsh each --shell ksh" },
  { shell: "bash", place: "the calling shell", command: "each" },
  { shell: "zsh", place: "the calling shell", command: "each" },
];

describe.each(PLACES)("in $shell, in $place", ({ shell, place, command }) => {
  const arrivals = place === "workers" ? Object.keys(ARRIVALS) : ["argument", "name"];
  const functions = functionsFor(shell);

  needs(shell).test(
    "a hostile item runs nothing, and a number gives what the bare shell gives",
    { timeout: 3_600_000 },
    async () => {
      const sample = fc.sample(trials(shell, arrivals), {
        seed: SEED + command.length + shell.length,
        numRuns: TRIALS,
      });
      const script = sample.map(({ options, opening, words, bare, code, hostile }, number) => {
        const lambda = singleQuote(opening + (shell === "ksh" ? `${functions}\n${code}` : code));
        const both = [singleQuote(hostile), NUMBER].map((item) => words.replace('$item"', `"${item}`)).join(" ");
        const runBare = (item: string) => `(item=${item}; bare() { ${bare}; eval ${singleQuote(code)}; }; bare)`;
        // The hostile item goes first, in a run of its own if assignments would outlive it.
        const runs = place === "workers" ? [both] : [singleQuote(hostile), NUMBER];
        return `mkdir ${number} ${number}/bare ${number}/ours
        (cd ${number}/bare; ${runBare(singleQuote(hostile))} >/dev/null; ${runBare(NUMBER)} >out) 2>/dev/null
        ${runs.map((items) => `(cd ${number}/ours; ${command} ${options} ${lambda} ${items} >out 2>err)`).join("; ")}`;
      });
      const init = shell === "ksh" ? "" : `eval "$(fnsh init ${shell})"`;
      const { stdout, cwd } = await runScript([init, functions, ...script, "find . -name marker"].join("\n"), {
        shell,
        timeoutMs: 3_000_000,
      });
      const read = (number: number, name: string) => readFileSync(join(cwd, String(number), name), "utf8");
      const markers = (side: string) => sample.filter((_, number) => stdout.includes(`./${number}/${side}/marker`));
      expect(markers("ours").map(({ code }) => code)).toEqual([]);
      // Otherwise the trials would show nothing.
      expect(markers("bare").length).toBeGreaterThan(TRIALS / 4);
      const wrong = sample.flatMap(({ code }, number) => {
        const [ours, bare] = [read(number, "ours/out"), read(number, "bare/out")];
        return ours.endsWith(bare) && !read(number, "ours/err").includes(`"${NUMBER}"`)
          ? []
          : { code, ours, bare, said: read(number, "ours/err") };
      });
      expect(wrong).toEqual([]);
    },
  );
});
