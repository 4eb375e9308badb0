import { isUtf8 } from "node:buffer";
import { parse as parseCsv } from "csv-parse/sync";
import fc from "fast-check";
import { parseFragment } from "parse5";
import { describe, expect, test } from "vitest";
import { ESCAPES } from "../../src/argv/escapes.js";
import { escapeCsv, escapeHtml, escapeJson, escapeSh, escapeSheet, escapeUrl } from "../../src/index.js";
import { LAMBDA_SHELLS, needs, runFnsh, runScript, scripts } from "../support/index.js";

const bytes = (text: string) => Buffer.from(text).toString("latin1");
const PIECES = [
  ...Array.from({ length: 127 }, (_, code) => String.fromCharCode(code + 1)),
  ...["é", "€", "😀", "\u00a0", "\u200b", "\u2028", "\ufe0f", "\ufeff", "\u{10ffff}", "\u{e0100}", "\u{2a6df}"].map(
    bytes,
  ),
  ...`\xff \x80 \xc0\xaf \xe2\x82 \xed\xa0\x80 \xf4\x90\x80\x80 \xe0\x80\x80 \n^ " ' \\ && &amp; %41 $(x) 1 -1 e5 .`.split(
    " ",
  ),
];
const values = [
  PIECES.slice(0, 127).join(""),
  PIECES.slice(31, 126).join(""),
  ...PIECES.slice(127),
  ..."\t\n\r,;@",
  ...[
    "",
    "if",
    "while",
    "a=b",
    "=ls",
    "%1",
    "a:",
    "it's",
    "it's $1",
    "-1,5",
    "+1e-3",
    "-5%",
    "-1e",
    "-.",
    "-1-1",
    "+1e5e+5",
  ],
  `${"a\"<' ".repeat(300)}`,
  "a".repeat(600),
  ...fc.sample(fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }), 15).map((pieces) => pieces.join("")),
  ...fc.sample(fc.string(), 40),
];
const text = fc.oneof(
  fc.string({ unit: "grapheme" }),
  fc.string({ unit: fc.constantFrom(...`"'\\,;&<>=-+@%#1a \t\n\r`) }),
);

describe("a real parser reads back", () => {
  const holds = (check: (value: string) => void) => () =>
    fc.assert(
      fc.property(text, (value) => void check(value)),
      { numRuns: 1000 },
    );
  test(
    "@json",
    holds((value) => expect(JSON.parse(escapeJson(value))).toBe(value)),
  );
  test(
    "@url",
    holds((value) => {
      expect(escapeUrl(value)).toMatch(/^(?:[\w.~-]|%[\dA-F]{2})*$/);
      expect(decodeURIComponent(escapeUrl(value))).toBe(value);
    }),
  );
  test(
    "@csv, with any usual delimiter",
    holds((value) => {
      for (const delimiter of ",;\t")
        expect(parseCsv(`${escapeCsv(value)}${delimiter}x\n`, { delimiter })).toEqual([[value, "x"]]);
    }),
  );
  test(
    "@sheet, and finds a number or no formula",
    holds((value) => {
      const [[cell]] = parseCsv(`${escapeSheet(value)},x\n`);
      expect([value, `'${value}`]).toContain(cell);
      expect(cell).toMatch(/^(?:$|[^=+@\t\r\n-]|[+-][\d.,]+%?$)/);
    }),
  );
  test(
    "@html, as text and in both kinds of attribute",
    holds((value) => {
      const escaped = escapeHtml(value);
      const [{ attrs, childNodes }] = parseFragment(`<p a="${escaped}" b='${escaped}'>.${escaped}</p>`).childNodes;
      // A parser makes every line ending LF.
      const expected = value.replace(/\r\n?/g, "\n");
      expect([attrs[0].value, attrs[1].value, childNodes[0].value]).toEqual([expected, expected, `.${expected}`]);
    }),
  );
  for (const shell of LAMBDA_SHELLS)
    needs(shell).test(`@sh, in ${shell}`, async () => {
      const script = Buffer.from(`printf '%s\\0' ${values.map(ESCAPES.sh).join(" ")}`, "latin1");
      expect((await runScript(script, { shell })).stdoutBytes.toString("latin1")).toBe(`${values.join("\0")}\0`);
    });
});

test("the library refuses what a format cannot carry", () => {
  expect(() => escapeJson(Buffer.from([0xff]))).toThrow("not UTF-8");
  expect(() => escapeSh("a\0")).toThrow("NUL");
  expect(escapeUrl(Buffer.from([0xff]))).toBe("%FF");
});

describe("every back end gives the same bytes", () => {
  const others = ["csv", "sheet", "url", "html", "sh"] as const;
  const lambda = [...others, "json"].map((name) => `\${1@${name}}`);
  async function compare(options: string[], env: NodeJS.ProcessEnv) {
    const stdin = Buffer.from(`${values.join("\0")}\0`, "latin1");
    const map = (template: string) => runFnsh(["map", "-0", ...options, template], { stdin, env });
    const resultsOf = ({ stdoutBytes }) => stdoutBytes.toString("latin1").split("\0").slice(0, -1);
    const [rest, json] = await Promise.all([map(lambda.slice(0, -1).join("|")), map(lambda.at(-1))]);
    expect(resultsOf(rest), rest.stderr).toEqual(
      values.map((value) => others.map((name) => ESCAPES[name](value)).join("|")),
    );
    const texts = values.filter((value) => isUtf8(Buffer.from(value, "latin1")));
    expect(resultsOf(json)).toEqual(texts.map(ESCAPES.json));
    expect(json.stderr.match(/JSON cannot carry/g)).toHaveLength(values.length - texts.length);
    expect([rest.status, json.status]).toEqual([0, 1]);
  }
  test("natively", () => compare([], {}), 60_000);
  for (const shell of LAMBDA_SHELLS)
    for (const LC_ALL of shell === "bash" ? ["C", "C.UTF-8"] : ["C.UTF-8"])
      needs(shell).test(
        `in ${shell} with ${LC_ALL}`,
        () => compare(["--shell", shell], { FNSH_NATIVE: "0", LC_ALL }),
        120_000,
      );
});

scripts([
  [
    "after modifiers, and chained",
    `fnsh map '\${1:t:r@url} \${1:s/a/&&/@html@csv}' 'x,/a <b>.c'`,
    'a%20%3Cb%3E "x,/aa &lt;b&gt;.c"',
  ],
  ["a released :s keeps its text", `fnsh map '\${1:s/a/b@url}' a`, "b@url"],
  ["on each of a list", `fnsh each -n2 --shell dash 'printf "<%s>" \${@@url}' 'a b' c/`, "<a%20b><c%2F>"],
  [
    "on names, variables and a function's own parameters",
    `X='&' fnsh each '|a| f() { echo \${1@url}; }; for v in "$a" "<"; do f "$v!"; echo \${v@html}\${a@json}\${X@url}; done' ' '`,
    '%20%21\n " "%26\n%3C%21\n&lt;" "%26',
  ],
  [
    "a value that fails stops the command that holds it, from a subshell too",
    String.raw`fnsh each 'v=$1; w=$(printf %s ${"${v@json}"}); echo "ran $w"' $'\xff' a 2>/dev/null; echo $?`,
    'ran "a"\n1',
  ],
  ["but only if it is reached", `fnsh each 'if false; then echo \${1@json}; fi; echo ok' $'\\xff'`, "ok"],
  ["and is no answer to a filter", `fnsh filter '[ -n \${1@json} ]' $'\\xff' 2>/dev/null; echo $?`, "1"],
  ["in a plan", `fnsh each --dry-run 'curl -d \${1@json} x/\${1@url}' 'a b'`, `curl -d '"a b"' x/a%20b`],
  ["under init", `eval "$(fnsh init bash)"; s='é&'; map '\${1@url}\${s@html}' 'a b'`, "a%20bé&amp;"],
  ["mistyped", `fnsh map '\${1@jsn}' a 2>&1 | cut -d: -f2`, " there is no escape @jsn"],
  [
    "without braces",
    `fnsh map '$1:t@url' a 2>&1 >/dev/null`,
    "fnsh: hint: @url is plain text outside braces: write ${1:t@url}",
  ],
  ["after an operator", `fnsh map '\${1%.x@url}' a 2>&1 | grep -c 'after an operator'`, "1"],
]);
