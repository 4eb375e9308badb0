import { UsageError } from "../../base/errors.js";

export const USUAL_TIMEOUT_MS = 60_000;

export function httpUrl(text: string, option: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) {
    throw new UsageError(`${option} must not hold credentials; use the environment or --credentials FILE`);
  }
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new UsageError(`${option} expects an http:// or https:// URL, got ${JSON.stringify(text)}`);
}

export function headerValue(text: string, label: string): string {
  if (/[\0-\x08\n-\x1f\x7f]/.test(text)) {
    throw new UsageError(`${label} goes into a header, so it cannot hold a line break or a control character`);
  }
  return text;
}
