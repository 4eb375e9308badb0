import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { quoteWords, type TargetName } from "../../../src/argv/quote.js";
import { toText } from "../../../src/base/bytes.js";
import { needs, poll } from "../../support/index.js";
import { type InteractiveShell, openShell } from "../../support/terminal.js";
import { AWKWARD, inGroups, PRINT } from "./support.js";

const PROMPTS: [shell: InteractiveShell, target: TargetName][] = [
  ["bash", "sh"],
  ["bash", "bash"],
  ["zsh", "sh"],
  ["zsh", "zsh"],
  ["fish", "fish"],
  ["tcsh", "tcsh"],
];

for (const [shell, target] of PROMPTS) {
  needs("tmux", shell).test(`lines for ${target} can be typed at the prompt of ${shell}`, async () => {
    const { cwd, enter, screen } = await openShell(shell);
    for (const [index, words] of inGroups(AWKWARD, 20).entries()) {
      await enter(toText(`${quoteWords([...PRINT, ...words], [target])} >part; mv part ${index}`));
      const read = () => readFileSync(join(cwd, `${index}`), "latin1");
      const printed = await poll(read, { timeoutMs: 15_000 }).catch(screen);
      expect(printed.split("\0")).toEqual([...words, ""]);
    }
  });
}
