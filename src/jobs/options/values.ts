import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import type { ParsedOptions } from "../../cli/options.js";
import type { Controls } from "../../run/controls.js";
import { Pacer } from "../../run/pacer.js";

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };

export function parseControls(options: ParsedOptions): Controls {
  const [timeout, retries, rate] = ["timeout", "retries", "rate"].map((name) => options.get(name));
  if (retries !== undefined && !/^\d+$/.test(retries))
    throw new UsageError(`--retries expects a whole number, got ${show(retries)}`);
  return {
    unordered: options.has("unordered"),
    failFast: options.has("fail-fast"),
    tags: options.has("tag"),
    logs: options.has("log"),
    retries: Number(retries ?? 0),
    timeout: timeout === undefined ? undefined : parseTimeout(timeout),
    pacer: rate === undefined ? undefined : parseRate(rate),
  };
}

export function parseTimeout(text: ByteString): NonNullable<Controls["timeout"]> {
  const milliseconds = parseDuration(text);
  if (!(milliseconds > 0))
    throw new UsageError(`--timeout expects a time such as 30s, 500ms, 5m or 1h, got ${show(text)}`);
  return { milliseconds, text: /\d$/.test(text) ? `${text}s` : text };
}

function parseRate(text: ByteString): Pacer {
  const [, count, period = "s"] = /^([\d.]+)(?:\/(.+))?$/.exec(text) ?? [];
  const interval = parseDuration(/^\d/.test(period) ? period : `1${period}`) / Number(count);
  if (!(interval > 0 && Number.isFinite(interval)))
    throw new UsageError(`--rate expects a rate such as 10/s, 100/m or 1/5s, got ${show(text)}`);
  return new Pacer(interval);
}

/** A bare number is seconds. */
function parseDuration(text: ByteString): number {
  const [, count, unit = "s"] = /^([\d.]+)(ms|s|m|min|h|d)?$/.exec(text) ?? [];
  return Number(count) * MILLISECONDS[unit];
}
