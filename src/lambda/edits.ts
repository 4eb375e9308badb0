import type { ByteString } from "../base/bytes.js";

export interface Span {
  readonly pos: number;
  readonly end: number;
}

export interface Edit extends Span {
  readonly text: ByteString;
}

export function replacing({ pos, end }: Span, text: ByteString): Edit {
  return { pos, end, text };
}

/** The text of `span` with the edits made. An edit that lies inside an earlier one is dropped. */
export function applyEdits(source: ByteString, span: Span, edits: readonly Edit[]): ByteString {
  let result = "";
  let at = span.pos;
  for (const edit of edits.toSorted((a, b) => a.pos - b.pos || a.end - b.end)) {
    if (edit.pos < at) continue;
    result += source.slice(at, edit.pos) + edit.text;
    at = edit.end;
  }
  return result + source.slice(at, span.end);
}
