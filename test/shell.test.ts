import { readdirSync, readFileSync } from "node:fs";
import { parse } from "unbash";
import { expect, test } from "vitest";
import { ROOT } from "./support/index.js";

const NUMBER = /^\$(?:\(\(|[#?$!]|\{#)/;

/** ShellCheck takes these for safe, but a caller's IFS may hold digits. */
function unquotedNumbers(node): string[] {
  if (typeof node !== "object" || node === null) return [];
  const words = node.type === "Command" ? node.suffix : [];
  const own = words.flatMap((word) => word.parts ?? []).filter((part) => NUMBER.test(part.text));
  return [...own.map((part) => part.text), ...Object.values(node).flatMap(unquotedNumbers)];
}

test("a number that would be split is found", () => {
  expect(unquotedNumbers(parse('f() { until [ $((n += 1)) -lt "$#" ]; do n=$?; done; }'))).toEqual(["$((n += 1))"]);
});

test("shell code that runs under the caller's IFS quotes its numbers", () => {
  const found = readdirSync(`${ROOT}/shell`, { recursive: true })
    .filter((path) => /\/.*\.(ba)?sh$/.test(path))
    .flatMap((path) =>
      unquotedNumbers(parse(readFileSync(`${ROOT}/shell/${path}`, "utf8"))).map((text) => `${path}: ${text}`),
    );
  expect(found).toEqual([]);
});
