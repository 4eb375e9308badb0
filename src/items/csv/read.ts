import type { ByteString } from "../../base/bytes.js";
import { MAX_HEAD_ROWS } from "../header.js";
import type { Row, Rows } from "../rows.js";
import { bestTrial, DELIMITERS, headerIn } from "./delimiter.js";
import { CsvScanner } from "./scanner.js";

export interface CsvOptions {
  /** The columns that the header should have. Without this, there is no header. */
  readonly names?: readonly string[];
  readonly endsAtNul: boolean;
}

interface Attempt {
  readonly delimiter: ByteString;
  readonly scanner: CsvScanner;
  rows: Row[];
}

/** Excel's way to state the delimiter, on the first line. */
const SEP_LINE = /^"?sep=([^"\r\n])"?\1*$/i;

/** The rows of CSV text. The first ones are read with every delimiter, until it is clear which one is meant. */
export async function* readCsv(chunks: AsyncIterable<Buffer> | Iterable<Buffer>, options: CsvOptions): Rows {
  let attempts = DELIMITERS.map((delimiter) => attemptWith(delimiter, options));
  let head: ByteString = "";
  let isFirstLine = true;

  function* advance(text: ByteString, isLast: boolean): Generator<Row[]> {
    if (isFirstLine) {
      head += text;
      const end = head.search(/[\r\n]/);
      if (end < 0 && !isLast && /^"?sep=/i.test(head) && head.length < 1024) return;
      if (end < 0 && !isLast && "sep=".startsWith(head.replace(/^"/, "").toLowerCase())) return;
      isFirstLine = false;
      const stated = SEP_LINE.exec(end < 0 ? head : head.slice(0, end));
      if (stated) attempts = [attemptWith(stated[1], options)];
      yield* advance(head.slice(stated?.[0].length), isLast);
      return;
    }
    for (const attempt of attempts) {
      attempt.rows = attempt.rows.concat(attempt.scanner.push(text), isLast ? attempt.scanner.end() : []);
    }
    if (attempts.length > 1) {
      if (!isLast && !canDecide(attempts, options)) return;
      attempts = [bestTrial(attempts, options.names ?? [])];
    }
    const [{ rows, scanner }] = attempts;
    yield rows.splice(0);
    if (scanner.fault) throw scanner.fault;
  }

  for await (const chunk of chunks) yield* advance(chunk.toString("latin1"), false);
  yield* advance("", true);
}

function attemptWith(delimiter: ByteString, { endsAtNul }: CsvOptions): Attempt {
  return { delimiter, scanner: new CsvScanner(delimiter, endsAtNul), rows: [] };
}

/** The rows at hand must do as soon as one of them is an item, for the next may be long in coming. */
function canDecide(attempts: readonly Attempt[], { names }: CsvOptions): boolean {
  const alive = attempts.filter(({ scanner }) => !scanner.fault);
  if (alive.length === 0 || alive.some(({ rows }) => rows.length >= MAX_HEAD_ROWS)) return true;
  if (names?.length) return attempts.some(({ rows }) => ![undefined, rows.at(-1)].includes(headerIn(rows, names)));
  return alive.every(({ rows }) => rows.length > (names ? 1 : 0));
}
