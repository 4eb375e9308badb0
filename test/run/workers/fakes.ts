import { blockOf } from "../../../src/base/item-block.js";

/** Lets the event loop turn, as often as a start and the step after it take. */
export async function settle() {
  for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
}

export const blockWith = (texts) => blockOf(texts.map((text, at) => ({ text, parameters: [text], index: at + 1 })));

/** Time moves only by `pass`. */
export function fakeClock() {
  let [time, timers] = [0, []];
  const clock = {
    now: () => time,
    after(milliseconds, action) {
      const timer = { at: time + Math.max(1, milliseconds), action };
      timers.push(timer);
      return () => (timers = timers.filter((other) => other !== timer));
    },
  };
  const pass = (milliseconds) => {
    for (const end = time + milliseconds; ++time <= end; )
      for (const timer of timers.filter(({ at }) => at === time)) timer.action();
    time--;
  };
  return { clock, pass };
}
