import fc from "fast-check";
import { expect } from "vitest";
import { singleQuote } from "../../../src/argv/posix-word.js";
import { parseLambda } from "../../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../../src/lambda/scope.js";
import { compileShellText } from "../../../src/lambda/shell/compile.js";
import { INIT } from "../../caller/init/support.js";
import { needs, runScript, scripts } from "../../support/index.js";

/** Set FNSH_TEST_BASH to try an old bash. */
const BASH = process.env.FNSH_TEST_BASH ?? "bash";
const RUNS = Number(process.env.FNSH_TEST_RUNS ?? 400);

const same = (text: string) => [text, text];
const quoted = (text: string) => [text, `"${text}"`];
// [as in a lambda, as in plain shell code]
const PIECES = [
  ...["x", "-", "/", "\\/", "\\&", "\\\\", "\\$", "\\ ", "\\}", "\\'", '\\"', "\\~", "~", "''", '""'].map(same),
  ...["'a b'", "'&'", "'\\'", "'$v'", "'\"'", "'}'", '"a b"', '"&"', '"\\\\"', '"it\'s"', "$'\\t&'", '"\\a"'].map(same),
  ...['"$v"', '"<$2>"', '"${v%b}"', '"$(echo "&")"', '"$?"', '"$((1+2))"', "${w}", '$w"z"', "${w/o/\\/}"].map(same),
  ...["${2}", "${1}", "${2%b}", "${3:-$2}", "${2#a}"].map(quoted),
  ["${u:-$2}", '${u:-"$2"}'],
  ["${2/a/$1}", "${inner}"],
];
const PATTERNS = [...["a", "\\.", "[ab]", "'&'", '"b"', "\\/", "?"].map(same), quoted("${2}")];
const PLACES = [
  (expansion: string) => `printf '<%s>' ${expansion}`,
  (expansion: string) => `printf '<%s>' \${3:-${expansion}}`,
  (expansion: string) => `r=${expansion}; printf '<%s>' "$r"`,
  (expansion: string) => `v=other r=${expansion}; printf '<%s>' "$r"`,
];
const items = fc.string({ unit: fc.constantFrom(..."ab.&\\/ *\"'$~"), minLength: 1, maxLength: 5 });
const trials = fc.record({
  operator: fc.constantFrom("/", "//"),
  pattern: fc.constantFrom(...PATTERNS),
  pieces: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }),
  place: fc.constantFrom(...PLACES),
  parameters: fc.tuple(items, items),
});

for (const setting of [":", "BASH_COMPAT=42", "shopt -u patsub_replacement 2>/dev/null"]) {
  needs("bash").test(`a replacement means what it does in an assignment, after ${setting}`, async () => {
    const scope = scopeFromEnvironment("bash", new Map());
    const scripts = fc.sample(trials, RUNS).map(({ operator, pattern, pieces, place, parameters }) => {
      const [written, plain] = [0, 1].map(
        (side) => `\${1${operator}${pattern[side]}/${pieces.map((piece) => piece[side]).join("")}}`,
      );
      const { body, helpers } = compileShellText(parseLambda(place(written), "code", {}), scope, false);
      const label = `echo; echo ${singleQuote(`${place(written)} on ${parameters.join(" , ")}`)}`;
      const call = `v='a&\\b' w=one; f a${parameters.map(singleQuote).join(" ")}`;
      const before = place("").startsWith("v=") ? "v=other; " : "";
      const expected = `${before}inner=\${2/a/"$1"}; r=${plain.replaceAll("${inner}", '"$inner"')}; printf '<%s>' "$r"`;
      return [`${label}\n${helpers}f() { ${body}; }; ${call}`, `${label}\nf() { ${expected}; }; ${call}`];
    });
    // The plain side goes without the setting: under BASH_COMPAT=42, bash 5.2 takes even a quoted & for the match.
    const [actual, expected] = await Promise.all(
      [0, 1].map((side) =>
        runScript([`HOME=/h; ${side === 0 ? setting : ":"}`, ...scripts.map((pair) => pair[side])].join("\n"), {
          shell: BASH,
        }),
      ),
    );
    expect(expected.stderr).toBe("");
    expect(actual.stdout).toBe(expected.stdout);
  });
}

scripts(
  [
    [
      "a replacement gets no quotes in a template, a here-document, a list or the lambda's own quotes",
      `export BASH_COMPAT=42
       fnsh map '\${1//./\\/} \${1/a/$1} $1:s/a/$1/' 'a.&'
       fnsh each $'cat <<E\\n\${1/a/$1}\\nE' 'a&'
       fnsh each -n2 'printf "<%s>" \${@/a/$2} "\${1/a/$2}"' 'a b' '&'`,
      "a/& a.&.& a.&.&\na&&\n<& b><&><& b>",
    ],
    ...["BASH_COMPAT=42", "shopt -s compat42", "shopt -u patsub_replacement"].map(
      (setting): [string, string, string] => [
        `a worker has the caller's ${setting}`,
        `${INIT.bash}; ${setting}; f() { echo "\${1/a/"b"&}"; }
         f a >plain; echo a | eachf f | cmp - plain && each 'echo \${1/a/$1}' 'a&' && echo 'a&' | each 'echo \${1/a/$1}'`,
        "a&&\na&&",
      ],
    ),
  ],
  { env: { FNSH_NATIVE: "0" } },
);
