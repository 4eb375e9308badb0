import { expect, test } from "vitest";
import { Slot } from "../../../src/run/workers/slot.js";
import { Backlog } from "../../../src/run/workers/tasks/backlog.js";
import { createBlockResults, createTask } from "../../../src/run/workers/tasks/task.js";
import { blockWith, fakeClock, settle } from "./fakes.js";

/** A slot with a batch of three items, whose clock and runners the test drives. */
async function slotWith({ controls = {}, launcher = undefined } = {}) {
  const told = [];
  const runners = [];
  const { clock, pass } = fakeClock();
  const startRunner = async (says) => {
    const runner = { says, isGated: true, ends: 0, run() {}, recall() {}, hold() {}, deferReads() {} };
    runner.end = () => new Promise((gone) => Object.assign(runner, { ends: runner.ends + 1, gone }));
    runners.push(runner);
    return runner;
  };
  const owner = {
    record(_, event) {
      if (event.bytes) told.push(`printed ${event.bytes}`);
      else for (let at = event.from; at < event.to; at++) told.push(`item ${at}: ${event.statuses[at]}`);
    },
    giveBack: (task, position) => position < task.to && told.push(`back from ${position}`),
    finished: () => told.push("finished"),
    backgroundPrinted: (_, bytes) => told.push(`in the background ${bytes}`),
    workerReady() {},
    failedToStart: (_, error) => told.push(`did not start: ${error}`),
  };
  const settings = { controls, recording: {}, verdicts: {}, observer: {} };
  const slot = new Slot(1, launcher, settings, startRunner, clock);
  const block = blockWith(["a", "b", "c"]);
  const start = async () => {
    slot.start(createTask(createBlockResults(block, 0), 0, 3, new Backlog()), owner);
    await settle();
  };
  await start();
  return { slot, runners, says: runners[0].says, told, pass, start };
}

const print = (says, text) => says.printed(1, Buffer.from(text), 0, text.length);
const timeout = { milliseconds: 1000, text: "1s" };

test("a batch that ends leaves the runner idle, for the next", async () => {
  const { slot, runners, says, told, start } = await slotWith();
  says.ready();
  for (const status of [0, 1, 0]) says.itemEnded(status);
  says.batchEnded(0);
  print(says, "late");
  await start();
  expect(told).toEqual(["item 0: 0", "item 1: 1", "item 2: 0", "finished", "in the background late"]);
  expect([runners.length, slot.isStarting]).toEqual([1, false]);
});

test("the first reason for an ending stands, and the outcome waits for the last output", async () => {
  const { slot, runners, says, told, pass } = await slotWith({ controls: { timeout } });
  says.ready();
  pass(1000);
  says.itemEnded(0);
  says.died(137, false);
  slot.interrupt();
  print(says, "tidied");
  await settle();
  expect(told).toEqual([]);
  runners[0].gone();
  await settle();
  expect(told).toEqual(["printed tidied", "item 0: 124", "back from 1", "finished"]);
  expect([runners[0].ends, slot.isInUse]).toEqual([1, false]);
});

test("the time limit is each item's own, and leaves out the time in which it is held", async () => {
  const { slot, runners, says, pass } = await slotWith({ controls: { timeout } });
  says.ready();
  pass(900);
  says.itemEnded(0);
  slot.hold(true);
  pass(5000);
  slot.hold(false);
  pass(900);
  expect(runners[0].ends).toBe(0);
  pass(100);
  expect(runners[0].ends).toBe(1);
});

test("after a stop, only an item that really finishes has an outcome", async () => {
  const { slot, runners, says, told } = await slotWith();
  says.ready();
  slot.interrupt();
  says.itemEnded(0);
  says.died(143, false);
  runners[0].gone();
  await settle();
  expect(told).toEqual(["item 0: 0", "back from 1", "finished"]);
});

test("a runner that does not start gives its items back, and is not taken for the next one", async () => {
  const { slot, runners, says, told, start } = await slotWith();
  says.failedToStart("refused");
  runners[0].gone();
  await settle();
  await start();
  says.ready();
  says.died(1, false);
  expect(told).toEqual(["did not start: refused", "back from 0", "finished"]);
  expect([runners[1].ends, slot.isStarting]).toEqual([0, true]);
});

test("a slow login loses its items, and its worker is idle when it comes", async () => {
  const { slot, says, told, pass } = await slotWith({ launcher: { name: "box" } });
  pass(2001);
  slot.recallIfOverdue(60);
  says.ready();
  expect(told).toEqual(["back from 0", "finished"]);
  expect([slot.task, slot.readyRunner?.ends]).toEqual([undefined, 0]);
});

test("an overdue batch gives back all but the running item", async () => {
  const { slot, says, told, pass } = await slotWith();
  says.ready();
  pass(100);
  expect([slot.recallIfOverdue(400), slot.recallIfOverdue(60), told]).toEqual([false, true, ["back from 1"]]);
});

test("where the gate is seen only between groups, the running item's group stays", async () => {
  const { slot, runners, says, told, pass } = await slotWith();
  runners[0].groupItems = 2;
  says.ready();
  says.itemEnded(0);
  pass(100);
  expect([slot.recallIfOverdue(60), told]).toEqual([true, ["back from 2"]]);
  says.itemEnded(0);
  expect(slot.recallIfOverdue(60)).toBe(false);
});
