import fc from "fast-check";
import { expect } from "vitest";
import { LAMBDA_SHELLS, needs } from "../../support/index.js";
import { FORMS, modifiers, path, TRIALS } from "./generators.js";
import { compareWithShell } from "./oracle.js";

const LAMBDAS = Number(process.env.FNSH_TEST_LAMBDAS || 150);

for (const shell of LAMBDA_SHELLS) {
  needs(shell).describe(`against ${shell}`, () => {
    for (const [kind, trials] of Object.entries(TRIALS)) {
      if (kind === "regular expressions" && shell !== "bash" && shell !== "zsh") continue;
      needs(shell).test.for(["templates", "patterns", "characters"].includes(kind) ? ["C.UTF-8", "C"] : ["C.UTF-8"])(
        `generated ${kind} agree in the locale %s`,
        async (locale) => {
          const { differences, compared } = await compareWithShell(shell, fc.sample(trials, LAMBDAS), { locale });
          expect(differences.slice(0, 8)).toEqual([]);
          // Refusing everything would agree too.
          expect(compared).toBeGreaterThan(LAMBDAS);
        },
      );
    }
  });
}

for (const [kind, { trials, shells }] of Object.entries(FORMS)) {
  for (const shell of LAMBDA_SHELLS.filter((each) => shells?.includes(each) ?? true)) {
    // This way the programs are busybox's too.
    const applets = shell === "busybox" ? ["basename", "dirname", "tr", "cut"] : [];
    const prelude = applets.map((name) => `${name}() { busybox ${name} "$@"; }`).join("\n");
    needs(shell).test(`generated ${kind} agree with ${shell}`, async () => {
      const count = Math.max(30, Math.ceil(LAMBDAS / 5));
      const { differences, compared } = await compareWithShell(shell, fc.sample(trials, count), { prelude });
      expect(differences.slice(0, 8)).toEqual([]);
      expect(compared).toBeGreaterThan(count);
    });
  }
}

needs("zsh").test("generated modifiers have zsh's results", async () => {
  const edges = ["", "/", "//", "///", "//a", "///a", "//a/", "//a//b", "a//", ".", "..", ".a", "a.", "a.b/", "/.a"];
  const trials = fc
    .sample(fc.tuple(modifiers, fc.array(path, { minLength: 20, maxLength: 20 })), LAMBDAS)
    .map(([chain, paths]) => ({
      lambda: `printf %s "$1${chain}"`,
      shellCode: `x=\${1${chain}}; printf %s "$x"`,
      items: [...edges, ...paths].map((item) => [item]),
    }));
  const { differences, refused, compared, doubts } = await compareWithShell("zsh", trials);
  expect({ differences, refused }).toEqual({ differences: [], refused: [] });
  expect(doubts).toBeLessThan(compared / 10);
});
