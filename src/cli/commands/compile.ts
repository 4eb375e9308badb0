import type { ByteString } from "../../base/bytes.js";
import { printCode, requireCaller } from "../../caller/code.js";
import { compileForCaller } from "../../caller/in-shell.js";
import type { Caller } from "../../caller/message.js";

/** Not for users: the functions of `init` call it the first time that they meet a lambda. */
export async function run(
  [entry, command, text, screens, many]: readonly ByteString[],
  _name: string,
  caller?: Caller,
): Promise<number> {
  await printCode(
    await compileForCaller(
      { entry, command, text, screensItems: Boolean(screens), hasManyItems: Boolean(many) },
      requireCaller(caller, "compile"),
    ),
  );
  return 0;
}
