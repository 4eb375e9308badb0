import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { UsageError } from "../../src/base/errors.js";
import { analyse } from "../../src/lambda/analysis/analyse.js";
import { findCaptures } from "../../src/lambda/captures.js";
import { compileNative } from "../../src/lambda/native/compile.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";
import { compileShellText } from "../../src/lambda/shell/compile.js";
import { needs, temporaryFolder } from "../support/index.js";
import { fuzz, mutated, soup, unlessRefused } from "./harness.js";
import { harmlessLambdas, TOKENS } from "./lambdas.js";

const environment = new Map([["v", "1"]]);
const anyLambdas = fc.oneof(mutated(harmlessLambdas, soup(TOKENS, 2)), soup(TOKENS, 12));
const forms = fc.constantFrom("code", "template", "command", "arithmetic");
const dialects = fc.constantFrom("bash", "zsh", "dash", "ksh");

fuzz("any text is refused or compiled", 400, fc.tuple(anyLambdas, forms, dialects), ([text, form, dialect]) => {
  const options = dialect === "zsh" ? { zshAccepts: () => true } : { isDash: dialect === "dash" };
  const scope = scopeFromEnvironment(dialect, environment);
  unlessRefused(UsageError, () => {
    const lambda = parseLambda(text, form, options);
    analyse(lambda, scope);
    findCaptures(lambda, scope);
    compileNative(lambda, scope, { yields: "value", terminator: 10 });
    expect(compileShellText(lambda, scope, false).body).not.toContain("\0");
  });
});

/** An item that runs makes a file. One that globs or splits leaves a sign in the output. */
const MISHAPS = [
  { name: "runs", item: "a[$(touch ran)]" },
  { name: "runs", item: "$(touch ran)" },
  { name: "globs", item: "*", sign: /globbed/ },
  { name: "splits", item: "left  right", sign: /left></ },
];

for (const shell of ["bash", "zsh"] as const) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "globbed"), "");
  const run = (flags: string[], code: string, ...args: string[]) =>
    spawnSync(shell, [...flags, "-c", code, shell, ...args], {
      cwd,
      encoding: "latin1",
      // With a socket for stdin, bash takes itself for a remote shell and reads ~/.bashrc.
      stdio: ["ignore", "pipe", "pipe"],
      timeout: 20_000,
      env: { PATH: process.env.PATH },
    });
  const complaint = (code: string) => {
    const { status, signal, stderr } = run(["-n"], `lambda() {\n${code}\n}`);
    // bash 5.2 corrupts its heap on some here-documents in nested substitutions, which says nothing of the code.
    if (shell === "bash") fc.pre(signal !== "SIGABRT" && signal !== "SIGSEGV");
    return stderr || (status ? `status ${status}` : "");
  };
  const compile = (text: string) => {
    const lambda = parseLambda(text, "code", shell === "zsh" ? { zshAccepts: (code) => !complaint(code) } : {});
    return compileShellText(lambda, scopeFromEnvironment(shell, new Map()), false);
  };

  needs(shell).describe(shell, () => {
    fuzz("code that the shell accepts still is after compiling", 40, harmlessLambdas, (text) => {
      if (!complaint(text.replace("|n| ", ""))) expect(complaint(compile(text).body)).toBe("");
    });

    // zsh splits and globs a parameter only under these options.
    const options = shell === "zsh" ? ["-o", "shwordsplit", "-o", "globsubst"] : [];
    const mishapsIn = (body: string, helpers = "") =>
      MISHAPS.filter(({ item, sign }) => {
        const { stdout } = run(options, `${helpers}a=(1 2); lambda() {\n${body}\n}; lambda "$1"`, item);
        const made = readdirSync(cwd).filter((name) => name !== "globbed");
        for (const name of made) rmSync(join(cwd, name));
        return made.length > 0 || sign?.test(stdout);
      }).map(({ name }) => name);

    const withoutCompiling = new Set<string>();
    fuzz(
      "an item never runs, globs or splits",
      80,
      harmlessLambdas,
      (text) => {
        if (complaint(text.replace("|n| ", ""))) return;
        const { helpers, body } = compile(text);
        expect(mishapsIn(body, helpers)).toEqual([]);
        for (const name of mishapsIn(text.replace("|n| ", "n=$1; "))) withoutCompiling.add(name);
      },
      // The same lambdas as they were written do all three. Otherwise the test would show nothing.
      () => expect([...withoutCompiling].sort()).toEqual(["globs", "runs", "splits"]),
    );
  });
}
