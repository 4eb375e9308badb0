import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { FnshError } from "../../src/base/errors.js";
import { readCallerMessage } from "../../src/caller/message.js";
import { scopeFromCaller } from "../../src/caller/scope.js";
import { analyse } from "../../src/lambda/analysis/analyse.js";
import { findCaptures } from "../../src/lambda/captures.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { temporaryFolder } from "../support/index.js";
import { fuzz, grammar, mutated, soup, unlessRefused } from "./harness.js";

const RULES = {
  message: ["«shell»|1|/bin/sh||«record»«record»«records»arguments|«arguments»"],
  shell: ["bash", "zsh"],
  records: ["", "«record»«records»"],
  record: [
    'variable|v|f|declare -- v="f"\n|',
    'variable|v||declare -n v="w"\n|',
    'variable|w||declare -a w=([0]="a b")\n|',
    "function|f||f () \n{ \n    g $v\n}\n|",
    "function|g|f; ll $w||",
    "alias|ll||alias ll='f -l'\n|",
    "global|G|f||",
    "associative|||declare -A w\n|",
    "options||noglob|extglob|",
    "separators||:||",
  ],
  arguments: ["0|", "2|map|$1|", "3|each|arguments||"],
};
const messages = grammar(RULES, "message").map((text) => text.replaceAll("|", "\0"));
const file = join(temporaryFolder(), "message");
const lambda = parseLambda("f $v; ll G", "code");

function read(message: string) {
  writeFileSync(file, message, "latin1");
  return readCallerMessage(file);
}

const garbled = mutated(messages, soup([..."\0\0\0'\"(){}$-9", "arguments\0"], 2));

fuzz("a garbled message is refused, or gives as many arguments as it counts", 400, garbled, (message) => {
  unlessRefused(FnshError, () => {
    const { caller, args } = read(message);
    expect(message).toMatch(new RegExp(`arguments\\x000*${args.length}\\x00`));
    const scope = scopeFromCaller(caller, caller.dialect, new Map());
    findCaptures(lambda, scope);
    analyse(lambda, scope);
  });
});

fuzz("a message that is cut anywhere is refused", 200, fc.tuple(messages, fc.nat(999)), ([message, cut]) => {
  expect(() => read(message)).not.toThrow();
  expect(() => read(message.slice(0, -1 - (cut % message.length)))).toThrow(FnshError);
});
