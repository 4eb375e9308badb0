import { expect, test } from "vitest";
import { Worker } from "../../../src/run/workers/worker.js";
import { blockWith } from "./fakes.js";

/** A worker whose shell the test plays. In what that says, `<I0>` stands for a mark. */
function workerWith({ gate = "item", launcher = undefined } = {}) {
  const [told, did] = [[], []];
  const state = { sent: "", unread: [] };
  const shell = {};
  const say = (stream, text) => {
    const secret = /\x1e\\(\w+)[RB]/.exec(state.sent)[1];
    shell.received(stream, Buffer.from(text.replace(/<(\w+)>/g, `\x1e${secret}$1\n`), "latin1"));
  };
  const drain = () => {
    did.push("drain");
    for (const text of state.unread.splice(0)) say(1, text);
  };
  const connection = {
    output: { drain, readers: [{ wake() {} }] },
    send: (bytes) => (state.sent += bytes.toString("latin1")),
    setGate: (isOpen) => did.push(isOpen ? "open" : "close"),
    endInput: () => did.push("end input"),
    end: async () => did.push("end"),
  };
  const listener = {
    printed: (stream, bytes, start, end) => told.push(`${stream}: ${bytes.subarray(start, end)}`),
    caughtUp() {},
  };
  for (const name of ["ready", "itemEnded", "batchEnded", "died", "failedToStart"])
    listener[name] = (...values) => told.push([name, ...values]);
  const script = { dialect: "sh", prelude: "", definitions: [], body: "{ :; }" };
  const settings = { command: ["sh"], script, stops: { gate }, graceMs: 0 };
  const connect = (given) => {
    Object.assign(shell, given);
    return connection;
  };
  const worker = new Worker(settings, { slot: 1, launcher, redirections: "" }, connect, listener);
  const run = (count) => {
    const before = state.sent.length;
    worker.run({ items: blockWith(Array(count).fill("x")).items, firstIndex: 1 }, 0, count);
    return state.sent.slice(before);
  };
  const ready = (gateStatus = 0) => {
    say(1, `<R${gateStatus}>`);
    say(2, "<Q0>");
    told.length = 0;
  };
  return { worker, shell, state, told, did, say, run, ready };
}

test("it is ready once both streams say so, and what came before is no output", () => {
  const { told, say } = workerWith();
  say(1, "welcome<R0>");
  say(2, "banner");
  expect(told).toEqual([]);
  say(2, "<Q0>after");
  expect(told).toEqual([["ready"], "2: after"]);
});

test("one that exits before that gives what it has printed as the reason", () => {
  const { shell, state, told, say } = workerWith();
  say(2, "no such shell");
  state.unread.push("welcome");
  shell.exited(127);
  expect(told).toEqual([["failedToStart", { stdout: "welcome", stderr: "no such shell" }]]);
});

test("a batch ends only when all of its stderr has come", () => {
  const { told, say, run, ready } = workerWith();
  ready();
  run(2);
  say(1, "a<I0>b<I271><E0>");
  say(2, "oops<E0>");
  expect(told).toEqual(["1: a", ["itemEnded", 0], "1: b", ["itemEnded", 143], "2: oops", ["batchEnded", 0]]);
});

test("a recall closes the gate before it reads, and the next batch opens it", () => {
  const { worker, state, told, did, run, ready } = workerWith();
  ready();
  run(3);
  state.unread.push("<I0>");
  worker.recall();
  run(1);
  expect([did, told]).toEqual([["open", "close", "drain", "open"], [["itemEnded", 0]]]);
});

test.each([
  ["item", 0, true, 0],
  ["group", 0, true, 99],
  ["group", 1, false, 0],
])("with a gate for each %s that it finds with status %i", (gate, status, isGated, looks) => {
  const { worker, run, ready } = workerWith({ gate });
  ready(status);
  expect([worker.isGated, run(4000).split("__fnsh_check_gate").length - 1]).toEqual([isGated, looks]);
  expect(worker.groupItems).toBe(looks > 0 ? 40 : undefined);
});

test("its death comes after all that it had written", () => {
  const { shell, state, told, run, ready } = workerWith();
  ready();
  run(2);
  state.unread.push("<I0>half\x1e");
  shell.exited(137);
  expect(told).toEqual([["itemEnded", 0], "1: half", "1: \x1e", ["died", 137, false]]);
});

test("the death of one that we have ended is no news", async () => {
  const { worker, shell, told, did, ready } = workerWith();
  ready();
  await worker.end();
  shell.exited(143);
  expect([did, told]).toEqual([["close", "end"], []]);
});

test.each([
  ["a launcher that goes is a lost connection", "", ["died", 255, true]],
  ["the shell behind it gives its own status", "<X137>", ["died", 137, false]],
])("%s", (_, lastMark, death) => {
  const { worker, shell, state, told, say, ready } = workerWith({ launcher: { name: "box" } });
  expect(state.sent).not.toContain("__fnsh_ready");
  say(1, "<B0>");
  ready();
  say(1, lastMark);
  shell.exited(255);
  expect([worker.isGated, told]).toEqual([false, [death]]);
});
