import { bailOut, type Machine } from "./machine.js";
import { put, putByte } from "./text.js";

// An array is one text, with a NUL after each element.

export function putElement(m: Machine, start: number, end: number): void {
  if (elementCount(m, start, end) > 0) bailOut();
  put(m, start, end);
  putByte(m, 0);
}

export function elementCount({ bytes }: Machine, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === 0) count++;
  return count;
}

/** Counted from 0, or back from the end. Past the end it is empty. */
export function element(m: Machine, start: number, end: number, index: number): number {
  const { bytes } = m;
  let before = index < 0 ? index + elementCount(m, start, end) : index;
  if (before < 0) bailOut();
  let from = start;
  for (; before > 0 && from < end; from++) if (bytes[from] === 0) before--;
  let to = from;
  while (to < end && bytes[to] !== 0) to++;
  m.end = to;
  return from;
}

/** Puts spaces between the elements of the array that is the output from `since` on. */
export function joinElements(m: Machine, since: number): void {
  if (m.at > since) m.at--;
  for (let at = since; at < m.at; at++) if (m.bytes[at] === 0) m.bytes[at] = 0x20;
}
