import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { needs, ROOT, runScript } from "../support/index.js";
import { startStandIns } from "./stand-ins.js";

// A block is fenced as "console", then its shell if that is not bash, then the other programs that it needs.
// "$ " starts a command and "> " continues it, as does an indented line after a \ or |, which can be pasted.
// The other lines are what it prints, stderr included.
const BLOCK = /^```console(.*)\n([\s\S]*?)^```$/gm;
const COMMAND = /^\$ (.*(?:\n> .*|\n>$|(?<=[\\|])\n {2}.*)*)\n/gm;

const { env, stop } = await startStandIns();
afterAll(stop);

for (const page of ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]) {
  const text = readFileSync(join(ROOT, page), "utf8");
  for (const { 1: info, 2: block, index } of text.matchAll(BLOCK)) {
    const [shell = "bash", ...programs] = info.split(" ").filter(Boolean);
    const commands = [...block.matchAll(COMMAND)].map(([, command]) => command.replace(/\n> ?/g, "\n"));
    needs(shell, ...programs).test(`${page}:${text.slice(0, index).split("\n").length}`, async () => {
      const aliases = shell === "bash" ? "shopt -s expand_aliases" : "";
      const { stdout } = await runScript(["exec 2>&1", aliases, ...commands, ""].join("\n"), { shell, env });
      expect(stdout).toBe(block.replace(COMMAND, ""));
    });
  }
}
