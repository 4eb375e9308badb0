import { type ByteString, toText } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";

/** "SUBJECT at POSITION FAULT". Columns count characters, from 1, and the line is named if there are several. */
export function splitError(text: ByteString, offset: number, subject: string, fault: string): FnshError {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  let column = 1;
  for (const _ of toText(text.slice(lineStart, offset))) column++;
  const position = text.slice(0, -1).includes("\n") ? `line ${line}, column ${column}` : `column ${column}`;
  return new FnshError(`${subject} at ${position} ${fault}`);
}
