import { FULL, type Machine } from "./machine.js";

/** So many make a run end early, as a full output does. */
const MAX_MESSAGES = 4096;

/** Turns the output from `since` on into a message. */
export function divertToStderr(m: Machine, since: number): void {
  const { messages, position } = m;
  if (messages.length >= MAX_MESSAGES && messages[0].position < position) throw FULL;
  if (m.at > since) messages.push({ position, offset: since, bytes: Buffer.from(m.bytes.subarray(since, m.at)) });
  m.at = since;
}
