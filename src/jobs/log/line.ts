import type { ByteString } from "../../base/bytes.js";
import { fromExactText, toExactText } from "../../base/exact-text.js";
import { type Content, type Entry, type Opening, VERSION } from "./format.js";

type Fields = Record<string, unknown>;

/** The object on a line, whatever its layout. */
export function parseObject(line: ByteString): Fields | undefined {
  try {
    return line.startsWith("{") ? JSON.parse(toExactText(line)) : undefined;
  } catch {
    return undefined;
  }
}

/** Keys that are not known are passed over, and so is a detail of the wrong type. `known` is used again if it fits. */
export function entryOf(fields: Fields, known?: Opening): Entry | undefined {
  const { succeeded } = fields;
  const opening = known && opensAs(fields, known) ? known : openingOf(fields);
  if (!opening || typeof succeeded !== "boolean") return undefined;
  const attempt = (fields.attempt ?? {}) as Fields;
  try {
    const content = contentIn(fields);
    if (!content) return undefined;
    return {
      opening,
      succeeded,
      index: numberOf(fields.index),
      item: content.item,
      parameters: content.parameters,
      itemHash: content.itemHash,
      status: numberOf(fields.status),
      fault: bytesOf(fields.fault),
      time: textOf(fields.time),
      seconds: numberOf(attempt.seconds),
      host: bytesOf(attempt.host),
    };
  } catch {
    // Its text stands for no bytes, so fnsh did not write it.
    return undefined;
  }
}

function openingOf({ version, command, lambda, lambdaHash, started, grouped, keyed }: Fields): Opening | undefined {
  if (version !== VERSION || typeof command !== "string") return undefined;
  return {
    version,
    command,
    lambda: textOf(lambda),
    lambdaHash: textOf(lambdaHash),
    started: textOf(started),
    grouped: grouped === true,
    keyed: keyed === true,
  };
}

function opensAs(fields: Fields, { command, lambda, lambdaHash, started, grouped, keyed }: Opening): boolean {
  const isSameJob = fields.command === command && fields.lambda === lambda && fields.lambdaHash === lambdaHash;
  const isSameShape = (fields.grouped === true) === grouped && (fields.keyed === true) === keyed;
  return fields.version === VERSION && isSameJob && fields.started === started && isSameShape;
}

function contentIn({ item, parameters, itemHash }: Fields): Content | undefined {
  if (itemHash !== undefined)
    return typeof itemHash === "string" && /^[0-9a-f]{64}$/.test(itemHash) ? { itemHash } : undefined;
  if (typeof item !== "string") return undefined;
  if (parameters === undefined) return { item: fromExactText(item) };
  if (!Array.isArray(parameters) || parameters.some((one) => typeof one !== "string")) return undefined;
  return { item: fromExactText(item), parameters: parameters.map(fromExactText) };
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
const bytesOf = (value: unknown): ByteString | undefined =>
  typeof value === "string" ? fromExactText(value) : undefined;
const numberOf = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);

const PLAIN = String.raw`[^"\\\0-\x1f]*`;
/** The inside of a string. It has no `\u`, so its escapes and its other bytes are independent. */
const TEXT = String.raw`${PLAIN}(?:\\["\\bfnrt]${PLAIN})*`;
const WHOLE = String.raw`(?:0|[1-9]\d*)`;
const ANY_STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const OPENING = new RegExp(
  String.raw`^\{"version":1(?:,"(?:command|lambda|lambdaHash|started)":${ANY_STRING})+(?:,"grouped":true)?(?:,"keyed":true)?(?=,"index":)`,
);
const AFTER_OPENING = [
  `,"index":(${WHOLE}),"item":"(${TEXT})"`,
  String.raw`(?:,"parameters":(\["${TEXT}"(?:,"${TEXT}")*\]))?`,
  `,"status":(${WHOLE}),"succeeded":(?:(t)rue|false)(?:,"fault":"(${TEXT})")?,"time":"([-+:.0-9TZ]*)"`,
  String.raw`(?:,"attempt":\{"seconds":(${WHOLE}(?:\.\d+)?),"tries":${WHOLE}(?:,"host":"(${TEXT})")?\})?\}\r?\n`,
].join("");

/**
 * Reads lines that are laid out as fnsh writes them, and open as an earlier one did, without decoding them.
 * It gives what `parseObject` and `entryOf` do for all other lines, and makes a report on a long log four times as fast.
 */
export class UsualLines {
  /** Where the line that was last read ends. */
  end = 0;
  private readonly pattern = new RegExp(AFTER_OPENING, "y");
  private opening: Opening | undefined;
  private openingText = "";

  /** From now on, lines are expected to open as this one does. */
  learn(line: ByteString): void {
    const text = OPENING.exec(line)?.[0];
    if (!text || text === this.openingText) return;
    const fields = parseObject(`${text}}`);
    this.openingText = text;
    this.opening = fields && openingOf(fields);
  }

  read(text: ByteString, start: number): Entry | undefined {
    const { opening, openingText, pattern } = this;
    pattern.lastIndex = start + openingText.length;
    if (!opening || text.slice(start, pattern.lastIndex) !== openingText) return undefined;
    const found = pattern.exec(text);
    if (!found) return undefined;
    this.end = pattern.lastIndex;
    return {
      opening,
      succeeded: found[5] !== undefined,
      index: Number(found[1]),
      item: unescaped(found[2]),
      parameters: found[3] === undefined ? undefined : JSON.parse(found[3]),
      itemHash: undefined,
      status: Number(found[4]),
      fault: found[6] && unescaped(found[6]),
      time: found[7],
      seconds: found[8] === undefined ? undefined : Number(found[8]),
      host: found[9] && unescaped(found[9]),
    };
  }
}

function unescaped(text: ByteString): ByteString {
  return text.includes("\\") ? JSON.parse(`"${text}"`) : text;
}
