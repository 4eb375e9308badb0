const UNITS = [
  ["d", 86_400],
  ["h", 3600],
  ["m", 60],
  ["s", 1],
] as const;

const pad = (part: number): string => String(part).padStart(2, "0");

/** From `0.25s` to `3d04h`. */
export function formatSpan(seconds: number): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(seconds < 1 ? 3 : seconds < 10 ? 2 : 1))}s`;
  const whole = Math.round(seconds);
  const place = UNITS.findIndex(([, size]) => whole >= size);
  const [[unit, size], [smallUnit, smallSize]] = UNITS.slice(place);
  const rest = Math.floor((whole % size) / smallSize);
  return `${Math.floor(whole / size)}${unit}${rest > 0 ? pad(rest) + smallUnit : ""}`;
}

/** In local time, as is `formatClock`. */
export function formatDay(time: number): string {
  const date = new Date(time);
  return `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}

export function formatClock(time: number): string {
  const date = new Date(time);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(pad).join(":");
}
