import { FnshError } from "../base/errors.js";

/** Is told of a record by the line on which it starts. The problem goes on from "line 3", as in "has 4 fields". */
export type OnRecord = (line: number, problem: string) => void;

export const SKIP_ADVICE = "to pass over such records, add --skip-bad";

/** A malformed record that has ended the input. */
export class BadRecord extends FnshError {
  constructor(
    readonly line: number,
    readonly problem: string,
  ) {
    super(`line ${line} ${problem}; ${SKIP_ADVICE}`);
  }
}

/** What readers do with a malformed record by default. One whose callback returns goes on with the next record. */
export const refuseRecord: OnRecord = (line, problem) => {
  throw new BadRecord(line, problem);
};

export const HOLDS_NUL = "holds a NUL byte, which no parameter can";
