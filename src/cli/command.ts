import type { ByteString } from "../base/bytes.js";
import type { Caller } from "../caller/message.js";

/** A command gives its exit status, or asks for its help to be shown. */
export type Verdict = number | "help";

/** What each file in commands/ exports. */
export interface Command {
  run(args: readonly ByteString[], name: string, caller?: Caller): Promise<Verdict>;
}
