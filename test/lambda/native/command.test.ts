import fc from "fast-check";
import { expect } from "vitest";
import { toBuffer, toText } from "../../../src/base/bytes.js";
import { LAMBDA_SHELLS, needs, runFnsh } from "../../support/index.js";
import { FORMS, modifiers, TRIALS } from "./generators.js";
import { compile } from "./harness.js";
import { forNative, type Trial, VARIABLES } from "./oracle.js";

const LAMBDAS = Number(process.env.FNSH_TEST_LAMBDAS || 150) / 10;

const modified = fc.tuple(modifiers, TRIALS.templates).map(([chain, trial]) => ({ ...trial, lambda: `<$1${chain}>` }));
const trials = fc.oneof(modified, ...Object.values(TRIALS), ...Object.values(FORMS).map((form) => form.trials));

for (const shell of LAMBDA_SHELLS) {
  needs(shell).test(`the command gives the same with and without native code in ${shell}`, async () => {
    const isNative = ({ lambda, isTemplate }: Trial) =>
      "kernel" in
      compile(forNative(lambda), { dialect: shell, form: isTemplate ? "template" : "code", variables: VARIABLES });
    for (const { lambda: marked, isTemplate, items } of fc.sample(trials.filter(isNative), LAMBDAS)) {
      const lambda = toText(forNative(marked));
      const stdin = toBuffer(items.flatMap((item) => item.map((text) => `${text}\0`)).join(""));
      const args = [
        isTemplate ? "map" : "each",
        "-0",
        "--shell",
        shell,
        `${lambda.startsWith("-") ? "." : ""}${lambda}`,
      ];
      const [native, worker] = await Promise.all(
        [undefined, "0"].map(async (FNSH_NATIVE) => {
          const { stdoutBytes, status } = await runFnsh(args, { stdin, env: { ...VARIABLES, FNSH_NATIVE } });
          return { lambda, stdout: stdoutBytes.toString("latin1"), status };
        }),
      );
      expect.soft(native).toEqual(worker);
    }
  });
}
