import { expect, test } from "vitest";
import { fromText } from "../../../src/base/bytes.js";
import { caseOf, isLetter, KNOWN_CODES } from "../../../src/lambda/native/runtime/unicode.js";
import { needs, runScript } from "../../support/index.js";
import { kernelOf, runKernel } from "./harness.js";
import { compareWithShell } from "./oracle.js";

test.for([
  ["${#1}", "é日😀", "3"],
  ["${1:1:2}", "éñøa", "ñø"],
  ["$1:u", "Dvořák ÿ ольга 日", "DVOŘÁK Ÿ ОЛЬГА 日"],
  ["$1:l", "ÉŸ Straße", "éÿ straße"],
  ["${1%?}", "café", "caf"],
  ["${1//[^a-zA-Z0-9]/_}", "né 日1", "n___1"],
  ["${1//[^[:alnum:]]/_}", "né 1", "né_1"],
  ["$([[ $1 =~ ^.a.$ ]] && echo yes)", "éa日", "yes"],
])("%s is certain for %s", ([lambda, item, expected]) => {
  for (const dialect of ["bash", "zsh"] as const) {
    const [outcome] = runKernel(kernelOf(lambda, { form: "template", dialect }), [fromText(item)]);
    expect(outcome?.text).toBe(fromText(expected));
  }
});

test("a range that the locale may sort a letter into is in doubt", () => {
  const kernel = kernelOf("[[ $1 == [a-z] ]]", { variables: { LC_COLLATE: "en_US.UTF-8" } });
  expect(runKernel(kernel, [fromText("ő")])).toEqual([undefined]);
});

needs("localedef").test("a regex's range of letters holds in English what it holds in bash", async () => {
  const lambda = "[[ $1 =~ ^[b-x][A-F]$ ]]";
  const letters = [..."abcdefgwxyzABCDEFGWXYZ_1"];
  const items = letters.flatMap((first) => letters.map((second) => first + second));
  const { stdout, stderr } = await runScript(`localedef -i en_US -f UTF-8 ./en_US.UTF-8 &&
    LOCPATH=$PWD LC_ALL=en_US.UTF-8 bash -c '[[ a < B ]] && f() { ${lambda}; } && for item; do f $item; echo $?; done' - ${items.join(" ")}`);
  const kernel = kernelOf(lambda, { variables: { LC_COLLATE: "en_US.UTF-8" }, yields: "status" });
  expect(
    runKernel(kernel, items)
      .map((each) => `${each?.status}\n`)
      .join(""),
    stderr,
  ).toBe(stdout);
});

const codes = Array.from({ length: KNOWN_CODES }, (_, code) => code);
const itemsOf = (chosen: number[], length: number) =>
  Array.from({ length: Math.ceil(chosen.length / length) }, (_, n) => [
    fromText(String.fromCodePoint(...chosen.slice(n * length, (n + 1) * length))),
  ]);

for (const shell of ["bash", "zsh"] as const) {
  needs(shell).test(`every known character has the cases and classes that ${shell} gives it`, async () => {
    const cases = [true, false].map((isUpper) => ({
      lambda: `printf %s "$1:${isUpper ? "u" : "l"}"`,
      shellCode: `printf %s "\${1${(shell === "bash" ? [",,", "^^"] : [":l", ":u"])[Number(isUpper)]}}"`,
      items: itemsOf(
        codes.filter((code) => caseOf(code, isUpper)),
        200,
      ),
    }));
    const classes = ["alpha", "upper", "lower", "punct"].map((name) => ({
      lambda: `[[ «$1» == [[:${name}:]] ]]`,
      items: itemsOf(codes.filter(isLetter), 1),
    }));
    const { differences, refused, doubts } = await compareWithShell(shell, [...cases, ...classes]);
    expect({ differences, refused }).toEqual({ differences: [], refused: [] });
    expect(doubts).toBeLessThan(40);
  });
}
