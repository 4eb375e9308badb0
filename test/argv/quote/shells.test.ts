import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { quoteWords, type TargetName } from "../../../src/argv/quote.js";
import { toBuffer } from "../../../src/base/bytes.js";
import { needs, temporaryFolder } from "../../support/index.js";
import { AWKWARD, inGroups, PRINT, READERS, readBack, sampleWords } from "./support.js";

const WORDS = [...sampleWords(400), "\xe2\x80\x8b".repeat(1500)];

const NAMES = [
  ...["A=b", "A+=b", "if", "then", "else", "end", "done", "for", "while", "case", "switch", "time", "function", "!"],
  ...["select", "coproc", "nocorrect", "foreach", "repeat", "namespace", "and", "not", "begin", "{", "[[", "label:"],
  ...["@x", "+x", "-x", "=ls", "a b", "it's", "~", "#x", "^a^b", "a%", "$x", "a\tb", "a\xffb", "*", "a\\b"],
];

for (const [command, targets] of READERS) {
  for (const target of targets) {
    needs(command.split(" ")[0]).describe(`lines for ${target} in ${command}`, () => {
      const { test } = needs("env", "printf");
      test.each(["C", "C.UTF-8"])("give back every word in the %s locale", async (locale) => {
        const words = WORDS.filter((word) => target !== "make" || !word.includes("\n"));
        const lines = inGroups(words, 20).map((group) => quoteWords([...PRINT, ...group], [target]));
        expect(await readBack(command, lines, { LC_ALL: locale })).toEqual({ words, stderr: "" });
      });

      test("run the program that the first word names", async () => {
        // Quotes do not hide a builtin, and busybox has one named [[.
        const names = command.startsWith("busybox") ? NAMES.filter((name) => name !== "[[") : NAMES;
        const lines = names.map((name) => quoteWords([name, "a"], [target]));
        const words = names.flatMap((name) => [name, "a"]);
        expect(await readBack(command, lines, { PATH: pathWith(names) })).toEqual({ words, stderr: "" });
      });
    });
  }
}

const NESTS: TargetName[][] = [
  ["sh", "sh"],
  ["sh", "sh", "sh"],
  ["bash", "make"],
  ["fish", "tcsh"],
  ["tcsh", "zsh", "fish"],
  ["sh", "ksh", "bash"],
];

for (const targets of NESTS) {
  needs(...targets).test(`words cross ${targets.join(" inside ")}`, async () => {
    // The line is one word for the outermost shell, which hands it to a script that starts the others in turn.
    const folder = temporaryFolder();
    const inner = targets.slice(0, -1);
    for (const [depth, shell] of inner.entries()) {
      const next = depth === 0 ? "" : `${folder}/${depth - 1} `;
      writeFileSync(join(folder, `${depth}`), `#!/bin/sh\nexec ${shell} -c "${next}$1"\n`, { mode: 0o755 });
    }
    const line = `${folder}/${inner.length - 1} ${quoteWords([...PRINT, ...AWKWARD], targets)}`;
    const [command] = READERS.find(([, readable]) => readable.includes(targets[inner.length])) ?? [""];
    expect(await readBack(command, [line])).toEqual({ words: AWKWARD, stderr: "" });
  });
}

/** A PATH on which each name is a program that prints its name and its arguments. */
function pathWith(names: string[]) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "show"), `#!/bin/sh\nprintf '%s\\0' "\${0##*/}" "$@"\n`, { mode: 0o755 });
  for (const name of names) symlinkSync("show", toBuffer(`${folder}/${name}`));
  return `${folder}${delimiter}${process.env.PATH}`;
}
