import { expect, onTestFinished, test } from "vitest";
import { Policy } from "../../../src/run/policy.js";
import { Schedule } from "../../../src/run/workers/schedule.js";
import { Slot } from "../../../src/run/workers/slot.js";
import { Backlog, BUDGET_BYTES } from "../../../src/run/workers/tasks/backlog.js";
import { blockWith, fakeClock, settle } from "./fakes.js";

const MIB = 1024 * 1024;

/** A schedule over real slots, whose runners and clock the test drives. Each letter is an item. */
async function scheduleOf(letters, { jobs = 2, controls = {}, isOneAtATime = true, settles = undefined } = {}) {
  const { clock, pass } = fakeClock();
  const [started, given, runners] = [[], [], []];
  const settings = {
    controls,
    isOneAtATime,
    policy: new Policy(controls),
    runners: {},
    recording: {},
    verdicts: { fails: (status) => status !== 0, settles },
    observer: {},
  };
  const startRunner = async (says) => {
    const runner = {
      isGated: true,
      isEnded: false,
      isHeld: false,
      items: [],
      run(_, from, to) {
        runner.items = [...letters.slice(from, to)];
        started.push(letters.slice(from, to));
      },
      recall: () => runner.items.splice(1),
      hold: (isHeld) => (runner.isHeld = isHeld),
      deferReads() {},
      end: async () => (runner.isEnded = true),
      print(bytes) {
        says.printed(1, Buffer.from(bytes), 0, bytes.length);
        says.caughtUp();
      },
      finish(status = 0) {
        runner.items.shift();
        says.itemEnded(status);
        if (runner.items.length === 0) says.batchEnded(0);
      },
    };
    runners.push(runner);
    setImmediate(says.ready);
    return runner;
  };
  const all = Array.from({ length: jobs }, (_, at) => new Slot(at + 1, undefined, settings, startRunner, clock));
  const slots = { all, capacity: jobs, findFree: () => all.find((slot) => !slot.task) };
  const backlog = new Backlog();
  onTestFinished(() => backlog.spool.close());
  const schedule = new Schedule(settings, { slots, backlog, clock });
  const reader = { isReady: undefined, leaves: false };
  const done = (async () => {
    for await (const { bytes, from, to, statuses } of schedule.events([blockWith([...letters])])) {
      if (bytes) given.push(bytes.length > 100 ? bytes.length : `${bytes}`);
      else for (let at = from; at < to; at++) given.push(`${letters[at]}: ${statuses[at]}`);
      await reader.isReady;
      if (reader.leaves) break;
    }
  })();
  await settle();
  const running = (letter) => runners.find(({ items }) => items[0] === letter);
  const finish = (letter, status) => {
    running(letter).finish(status);
    return settle();
  };
  /** Until it is held, as a real runner would. */
  const fill = (letter) => {
    for (let sent = 0; !running(letter).isHeld && sent < 2 * BUDGET_BYTES; sent += MIB)
      running(letter).print(Buffer.alloc(MIB));
    return settle();
  };
  return { schedule, backlog, reader, started, given, running, finish, fill, pass, done };
}

test("events come in input order, and only the oldest item's come at once", async () => {
  const { given, running, finish, done } = await scheduleOf("abc");
  running("b").print("from b");
  running("a").print("from a");
  await finish("b");
  await finish("c", 3);
  expect(given).toEqual(["from a"]);
  await finish("a");
  await done;
  expect(given).toEqual(["from a", "a: 0", "from b", "b: 0", "c: 3"]);
});

test("no item starts within a read, or in the microtasks after it, so the rest of that read is no item's", async () => {
  const { started, given, running, finish } = await scheduleOf("abc");
  const runner = running("b");
  runner.finish();
  for (let tick = 0; tick < 100; tick++) await undefined;
  runner.print("late");
  expect(started).toEqual(["a", "b"]);
  await settle();
  await finish("a");
  expect([started, given]).toEqual([
    ["a", "b", "c"],
    ["late", "a: 0", "b: 0"],
  ]);
});

test("a failure is heard before anything starts, even in a slot that was free first", async () => {
  const { started, given, running, done } = await scheduleOf("abcd", { jobs: 3, controls: { failFast: true } });
  running("c").finish();
  await undefined;
  running("b").finish(7);
  expect(running("a").isEnded).toBe(true);
  await done;
  expect([started.join(""), given]).toEqual(["abc", ["b: 7", "c: 0"]]);
});

test("at the limit of failures, what runs may finish", async () => {
  const { started, given, finish, done } = await scheduleOf("abcd", { controls: { maxFailures: 2 } });
  await finish("b", 1);
  await finish("c", 1);
  await finish("a");
  await done;
  expect(started.join("")).toBe("abc");
  expect(given).toEqual(["fnsh: 2 items have failed, so no more will start\n", "a: 0", "b: 1", "c: 1"]);
});

test("a retry waits its time in no slot, and only the last try's stdout is given", async () => {
  const controls = { retries: 1, retryDelayMs: 500 };
  const { started, given, running, finish, pass } = await scheduleOf("ab", { jobs: 1, controls });
  running("a").print("first");
  await finish("a", 1);
  await finish("b");
  pass(500);
  await settle();
  running("a").print("second");
  await finish("a");
  expect([started.join(""), given]).toEqual(["aba", ["second", "a: 0", "b: 0"]]);
});

test("the items behind a slow one in a batch go to an idle slot, each once", async () => {
  const { started, given, finish, pass, done } = await scheduleOf("abcdef", { isOneAtATime: false });
  for (const letter of "abef") await finish(letter);
  pass(120);
  await settle();
  for (const letter of "dc") await finish(letter);
  await done;
  expect(started).toEqual(["a", "b", "cd", "e", "f", "d"]);
  expect(given).toEqual([..."abcdef"].map((letter) => `${letter}: 0`));
});

test("nothing starts after an answer", async () => {
  const { started, finish } = await scheduleOf("abc", { settles: (status) => status === 0 });
  await finish("b");
  expect(started).toEqual(["a", "b"]);
});

test("behind a slow item, output fills the budget and then goes to the spool", async () => {
  const { backlog, given, running, finish, fill, pass, done } = await scheduleOf("ab");
  await fill("b");
  expect([running("a").isHeld, running("b").isHeld, backlog.spool.size]).toEqual([false, true, 0]);
  pass(20);
  await settle();
  expect([running("b").isHeld, backlog.bytes]).toEqual([false, 0]);
  await finish("b");
  await finish("a");
  await done;
  expect(given).toEqual(["a: 0", ...Array(BUDGET_BYTES / MIB).fill(MIB), "b: 0"]);
});

test("behind an item that prints fast, it waits instead", async () => {
  const { backlog, running, fill, pass } = await scheduleOf("ab");
  await fill("b");
  running("a").print(Buffer.alloc(BUDGET_BYTES / 2));
  await settle();
  pass(20);
  await settle();
  expect([running("a").isHeld, running("b").isHeld, backlog.spool.size]).toEqual([false, true, 0]);
});

test("behind a slow reader all wait, and what it leaves unread goes back to the budget", async () => {
  const { backlog, reader, running, fill, pass, done } = await scheduleOf("ab");
  let resume = () => {};
  reader.isReady = new Promise((resolve) => (resume = resolve));
  await fill("a");
  await fill("a");
  pass(1000);
  expect([running("a").isHeld, running("b").isHeld, backlog.spool.size]).toEqual([true, true, 0]);
  reader.leaves = true;
  resume();
  await done;
  expect(backlog.bytes).toBe(0);
});

test("the oldest item's try makes room for itself, and for those that were held", async () => {
  const { backlog, running, fill } = await scheduleOf("ab", { controls: { retries: 1 } });
  running("a").print(Buffer.alloc(BUDGET_BYTES / 2));
  await fill("b");
  expect(running("b").isHeld).toBe(true);
  running("a").print("more");
  await settle();
  expect([running("b").isHeld, backlog.isFull]).toEqual([false, false]);
});

test("a stop gives what had finished, and then its reason", async () => {
  const { schedule, given, finish, done } = await scheduleOf("abc");
  await finish("b");
  schedule.stop({ error: new Error("enough") });
  await expect(done).rejects.toThrow("enough");
  expect(given).toEqual(["b: 0"]);
});
