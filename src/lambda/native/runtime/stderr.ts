import { FULL, type Machine } from "./machine.js";

/** So many make a run end early, as a full output does. */
const MAX_MESSAGES = 4096;

/** Turns what was printed since `mark` into a message. */
export function divertToStderr(m: Machine, mark: number): void {
  const { messages, position } = m;
  if (messages.length >= MAX_MESSAGES && messages[0].position < position) throw FULL;
  if (m.at > mark) messages.push({ position, offset: mark, bytes: Buffer.from(m.bytes.subarray(mark, m.at)) });
  m.at = mark;
}
