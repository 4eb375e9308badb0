import { splitWords } from "../../argv/split/words.js";
import { show } from "../../argv/visible.js";
import { type ByteString, toText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import type { Duration } from "../../run/controls.js";
import type { WantedLauncher, WantedPlacement } from "../description.js";

/** An option's value, and how its user spells the option. */
export interface Value {
  readonly text: ByteString;
  readonly option: string;
}

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };
const BYTES: Record<string, number> = { "": 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

export function wholeNumber(value: Value): number {
  return /^\d+$/.test(value.text) ? Number(value.text) : refuse(value, "a whole number");
}

export function positiveNumber(value: Value, expected = "a number above 0"): number {
  return /^0*[1-9]\d*$/.test(value.text) ? Number(value.text) : refuse(value, expected);
}

export function jobCount(value: Value): WantedPlacement["jobs"] {
  const percent = value.text === "auto" ? 100 : Number(/^(\d+)%$/.exec(value.text)?.[1]);
  if (percent > 0) return { perCore: percent / 100 };
  return positiveNumber(
    value,
    value.text.endsWith("%") ? "a share of the cores such as 50%" : 'a number above 0 or "auto"',
  );
}

export function load(value: Value): number {
  return /^[\d.]+$/.test(value.text) && Number(value.text) > 0 ? Number(value.text) : refuse(value, "a number above 0");
}

/** The value, unless it is empty. */
export function text(value: Value, expected: string): ByteString {
  return value.text || refuse(value, expected);
}

export function duration(value: Value): Duration {
  const { text } = value;
  const milliseconds = toMilliseconds(text);
  if (!(milliseconds > 0)) refuse(value, "a time such as 30s, 500ms, 5m or 1h");
  return { milliseconds, text: /\d$/.test(text) ? `${text}s` : text };
}

/** Milliseconds, which may be none. */
export function pause(value: Value): number {
  return toMilliseconds(value.text) === 0 ? 0 : duration(value).milliseconds;
}

/** The milliseconds from one start to the next. */
export function gapOfRate(value: Value): number {
  const [, count, period = "s"] = /^([\d.]+)(?:\/(.+))?$/.exec(value.text) ?? [];
  const gap = toMilliseconds(/^\d/.test(period) ? period : `1${period}`) / Number(count);
  return gap > 0 && Number.isFinite(gap) ? gap : refuse(value, "a rate such as 10/s, 100/m or 1/5s");
}

export function size(value: Value): number {
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?)(?:([kmg])(?:i?b)?)?$/.exec(value.text.toLowerCase()) ?? [];
  const bytes = Math.floor(Number(number) * BYTES[unit]);
  return bytes >= 1 ? bytes : refuse(value, "a size such as 64k or 1M");
}

export function blockSize(value: Value): number {
  const bytes = size(value);
  if (bytes > MAX_ITEM_BYTES)
    throw new UsageError(`${value.option} ${value.text} is more than the limit of 64 MiB for one item`);
  return bytes;
}

export function separator({ text, option }: Value): ByteString {
  if (text === "") throw new UsageError(`${option} expects a separator, such as , or '\\t', got nothing`);
  return text.replaceAll("\\t", "\t");
}

/** With the escapes that people know from xargs. */
export function delimiter(value: Value): ByteString {
  return separator(value).replace(/\\[nr0]/g, (sequence) => ({ n: "\n", r: "\r" })[sequence[1]] ?? "\0");
}

export function decimalMark(value: Value): "." | "," {
  return value.text === "." || value.text === "," ? value.text : refuse(value, "a comma or a point");
}

export function launcherCommand({ text, option }: Value): WantedLauncher {
  const words = splitWords(text);
  if (words.length === 0) throw new UsageError(`${option} expects a command, such as 'docker exec -i box'`);
  return { kind: "command", name: toText(text), words: words.map(toText) };
}

export function sshHosts(value: Value): WantedLauncher[] {
  return value.text.split(",").map((entry) => {
    const [, jobs, host] = /^\s*(?:0*([1-9]\d*)\/)?(?!\d+\/)([^\s-]\S*)\s*$/.exec(entry) ?? [];
    if (!host) refuse(value, "hosts with commas between them, such as a,b or 8/big,2/small");
    return { kind: "ssh", host: toText(host), ...(jobs && { jobs: Number(jobs) }) };
  });
}

/** A bare number is seconds. */
function toMilliseconds(text: ByteString): number {
  const [, count, unit = "s"] = /^([\d.]+)(ms|s|m|min|h|d)?$/.exec(text) ?? [];
  return Number(count) * MILLISECONDS[unit];
}

function refuse({ text, option }: Value, expected: string): never {
  throw new UsageError(`${option} expects ${expected}, got ${show(text)}`);
}
