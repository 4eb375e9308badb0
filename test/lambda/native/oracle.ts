import { toBuffer } from "../../../src/base/bytes.js";
import type { Dialect } from "../../../src/lambda/scope.js";
import { runScript } from "../../support/index.js";
import { compile, type Outcome, runKernel } from "./harness.js";

/**
 * A lambda in a notation that serves both sides. `«$1»` is a parameter that only the shell needs quoted,
 * and `‹$1›` one in arithmetic, which only the shell needs made decimal.
 */
export interface Trial {
  lambda: string;
  /** What the shell runs, where that is not the same text. */
  shellCode?: string;
  isTemplate?: boolean;
  functions?: Record<string, string>;
  items: readonly (readonly string[])[];
}

export const VARIABLES = { word: "ab", spaced: "a b", starred: "a*", seven: "7", minus: "-3", empty: "" };

const END = "\x1e";
const PRELUDE = [
  ...Object.entries(VARIABLES).map(([name, value]) => `${name}=${quote(value)}`),
  "decimal() { s=; n=$1; case $n in -*) s=-; n=${n#-};; esac; while case $n in 0?*) ;; *) false;; esac; do n=${n#0}; done; printf %s $s$n; }",
];

export const forNative = (lambda: string) => lambda.replace(/[«»‹›]/g, "");

/** Runs trials natively and, in one process, in the real shell. */
export async function compareWithShell(
  dialect: Dialect,
  trials: readonly Trial[],
  { locale = "C.UTF-8", prelude = "" } = {},
) {
  const script = [...PRELUDE, prelude];
  const answered: { lambda: string; item: readonly string[]; native: Outcome }[][] = [];
  const refused: string[] = [];
  let doubts = 0;
  for (const { lambda, shellCode, isTemplate, functions = {}, items } of trials) {
    const form = isTemplate ? "template" : "code";
    const compiled = compile(forNative(lambda), {
      form,
      dialect,
      functions,
      variables: { ...VARIABLES, LANG: locale },
    });
    if ("reason" in compiled) {
      refused.push(`${lambda}: ${compiled.reason}`);
      continue;
    }
    const sure = runKernel(compiled.kernel, items).flatMap((native, at) =>
      native ? [{ lambda, item: items[at], native }] : [],
    );
    doubts += items.length - sure.length;
    answered.push(sure);
    const text = (shellCode ?? lambda).replace(/[«»]/g, '"').replace(/‹(.*?)›/g, '($(decimal "$1"))');
    const body = isTemplate ? `printf %s "${text}"` : text;
    const definitions = Object.entries({ ...functions, lambda: body }).map(([name, code]) => `${name}() { ${code}\n}`);
    const call = (item: readonly string[]) => ["lambda", ...item.map(quote)].join(" ");
    const exits = /exit/.test(definitions.join());
    const calls = sure.map(
      ({ item }) =>
        `unset x y z NAME list match MATCH; ${exits ? `(${call(item)})` : call(item)}; printf '${END}%s${END}' $?`,
    );
    script.push(`(eval ${quote(definitions.join("\n"))}`, ...calls, `) 2>&1; printf '\x1d'`);
  }
  const { stdoutBytes } = await runScript(toBuffer(script.join("\n")), { shell: dialect, env: { LANG: locale } });
  const printed = stdoutBytes.toString("latin1").split("\x1d");
  const differences = answered.flatMap((sure, trial) => {
    const fields = printed[trial]?.split(END) ?? [];
    return sure
      .map((each, at) => ({ ...each, shell: { text: fields[2 * at], status: Number(fields[2 * at + 1]) } }))
      .filter(({ native, shell }) => native.text !== shell.text || native.status !== shell.status)
      .slice(0, 1)
      .map((difference) => JSON.stringify(difference));
  });
  return { differences, refused, doubts, compared: answered.flat().length };
}

function quote(text: string) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
