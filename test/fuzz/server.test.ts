import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import type { Command } from "../../src/app/application.js";
import { serve } from "../../src/app/server/serve.js";
import { poll, ROOT, run, temporaryFolder } from "../support/index.js";
import { fuzz, soup } from "./harness.js";

const folder = temporaryFolder();
const say: Command = {
  summary: "Print the arguments",
  help: () => "",
  run: (args, call) => call.print(args.join(" ")).then(() => 0),
  complete: async () => [],
};

// The server lives in this process, so an error that would end an application fails the run.
beforeAll(() => void serve({ name: "demo", commands: new Map([["say", say]]) }, folder));

/** Runs `say hello` through the real client, with `before` just ahead of its notice, and `claimed` before it listens. */
async function sayHello(before = ":", claimed = ":") {
  const script = `. "$1"; echo() { case $1 in *run) ${before};; esac; builtin echo "$@"; }
    set() { builtin set "$@"; case $1 in +C) ${claimed};; esac; }; __fnsh_app "$2" say hello`;
  const words = ["bash", "-c", script, "bash", join(ROOT, "shell/app/client.sh"), folder];
  const { stdout, stderr, status } = await run(words, { cwd: folder, timeoutMs: 20_000 });
  return `${stdout}${stderr}${status}`;
}

test.each([
  ["a channel with no request", "builtin echo 5 run >&4", "hello\n0"],
  ["a channel far out of reach", "printf '9999 grow\\n9999 run\\n' >&4", "hello\n0"],
  ["bytes with no newline", "printf junk >&4", "hello\n0"],
  ["digits with no newline", "printf 77 >&4", "hello\n0"],
  ["a missing request", 'rm "$__fnsh_path.request"', "fnsh: the command's request was lost\n1"],
  ["an empty request", ': >|"$__fnsh_path.request"', "fnsh: the command's request was cut short\n1"],
  ["a cut word", 'printf x >>"$__fnsh_path.request"', "fnsh: the command's request was cut short\n1"],
])("the server lives through %s", async (_, before, expected) => {
  expect(await sayHello(before)).toBe(expected);
  expect(await sayHello()).toBe("hello\n0");
});

test("a client is told if a stray notice has run its command before it listened", async () => {
  // Notices are heard in order, so the release of channel 6 shows that the first has been.
  const stray = `: >channels/6.request; printf '%s\\n' "$__fnsh_channel run" '6 run' '6 done' >>notices
    while [ -e channels/6.request ]; do sleep 0.01; done`;
  expect(await sayHello(":", stray)).toBe("fnsh: the command's answer was lost\n1");
  expect(await sayHello()).toBe("hello\n0");
});

const notices = soup(
  [..."015 \n\n", "9999", " run", " run\n", " grow\n", " done\n", " ran 3\n", " opened\n", "5 run\n"],
  12,
);
const requests = soup(["\0", "\0", "0", "/", "say", "help", "--complete", "--help"], 8);

fuzz("a command is answered after any notices and requests", 40, fc.tuple(notices, requests), async (input) => {
  const [notice, request] = input;
  writeFileSync(join(folder, "channels/5.request"), request, "latin1");
  appendFileSync(join(folder, "notices"), `5 run\n${notice}\n5 done\n${notice}`, "latin1");
  // One write is one read. Still unread, a notice for the channel that the client then claims would pass for the client's own.
  await poll(() => !existsSync(join(folder, "channels/5.request")));
  expect(await sayHello()).toBe("hello\n0");
});
