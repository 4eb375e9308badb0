import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, parse } from "unbash";
import { expect, test } from "vitest";
import { fromText } from "../../../src/base/bytes.js";
import { SHORT_NAMES } from "../../../src/caller/init/names.js";
import { VERB_HELP } from "../../../src/cli/help/verbs.js";
import { literalValue, walk } from "../../../src/lambda/syntax.js";
import { VERB_COMMANDS } from "../../../src/verbs/table.js";
import { ROOT } from "../../support/index.js";
import { hintsOf } from "./support.js";

const filesIn = (folder: string, pattern: RegExp): string[] =>
  (readdirSync(join(ROOT, folder), { recursive: true }) as string[])
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`);

/** The shell code of a page, less the blocks that show a hint on purpose. */
function codeIn(path: string): string[] {
  const text = readFileSync(join(ROOT, path), "latin1");
  if (!path.endsWith(".md")) return [text];
  const blocks = [...text.matchAll(/^```(console|sh|bash|zsh)(.*)\n([\s\S]*?)^```$/gm)];
  return blocks
    .filter(([block]) => !block.includes("fnsh: "))
    .map(([, kind, shell, block]) => {
      const commands = [...block.matchAll(/^\$ (.*(?:\n>.*|(?<=[\\|])\n {2}.*)*)/gm)].map(([, command]) =>
        command.replace(/\n> ?/g, "\n"),
      );
      return `# ${kind}${shell}\n${kind === "console" ? commands.join("\n") : block}`;
    });
}

/** The verbs that the code calls, with a stand-in for each word that is computed. */
function callsIn(code: string): string[][] {
  const calls: string[][] = [];
  const read = ({ name, args }: Command) => {
    const words = args.map((word) => literalValue(word) ?? "$1");
    const [command, ...rest] = name?.text === "fnsh" ? words : [SHORT_NAMES[name?.text ?? ""], ...words];
    if (VERB_COMMANDS.has(command))
      calls.push([command, ...(/^# .*zsh/.test(code) ? ["--shell", "zsh"] : []), ...rest]);
  };
  walk(parse(code), (node) => void (node.type === "Command" && read(node)));
  return calls;
}

test("no example gets a hint", async () => {
  const paths = ["README.md", ...filesIn("docs", /\.md$/), ...filesIn("examples", /\.(?:md|sh|bash)$|^[^.]*\/build$/)];
  const codes = [
    ...paths.flatMap(codeIn),
    ...Object.values(VERB_HELP).flatMap(({ examples }) => examples.map(([, command]) => fromText(command))),
  ];
  const hinted: string[] = [];
  let checked = 0;
  for (const code of codes) {
    const variables = Object.fromEntries(
      [...code.matchAll(/(\w+)=|\b(?:for|declare -A) (\w+)/g)].map(([, one, other]) => [one ?? other, "2"]),
    );
    // A fragment takes its variables for granted.
    if (/^# (?:sh|bash|zsh)/.test(code))
      for (const [, name] of code.matchAll(/\$\{?([a-z]\w*)/g)) variables[name] = "2";
    const functions = Object.fromEntries(
      [...code.matchAll(/(\w+)\(\) (\{.*?\}$)/gms)].map(([, name, body]) => [`BASH_FUNC_${name}%%`, `() ${body}`]),
    );
    for (const call of callsIn(code)) {
      const hints = await hintsOf(call, { API: "http://localhost", ...variables, ...functions }).catch(() => undefined);
      checked += Number(hints !== undefined);
      // With init, these calls run in the calling shell, where a counter lasts.
      const keepsAssignments = code.includes("fnsh init") && !call[1].startsWith("-");
      for (const { text } of hints ?? [])
        if (!keepsAssignments || !text.includes("assignments end")) hinted.push(`${call.join(" ")}: ${text}`);
    }
  }
  expect(hinted).toEqual([]);
  expect(checked).toBeGreaterThan(100);
});
