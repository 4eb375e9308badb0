import { spellOut } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { describeError, FnshError } from "../../base/errors.js";
import { writeAll } from "../../items/output.js";
import { projectFile } from "../../project/files.js";
import { readVerified } from "../../project/signature.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.verify.options);
  if (options.has("help")) return "help";
  const { bytes, signer } = verify(projectFile(options.operands));
  await writeAll(1, options.has("print") ? bytes : Buffer.from(`signed by the trusted key ${signer}\n`));
  return 0;
}

function verify(file: ByteString): ReturnType<typeof readVerified> {
  try {
    return readVerified(file);
  } catch (error) {
    throw new FnshError(`not loading "${spellOut(file)}": ${describeError(error)}`);
  }
}
