import { show } from "../../argv/visible.js";
import { type ByteString, toText } from "../../base/bytes.js";
import { describeError, FnshError } from "../../base/errors.js";
import { projectFile, readCode, withFile } from "../../project/files.js";
import { gpgSign } from "../../project/gpg.js";
import { replaceFile } from "../../project/replace-file.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.sign.options);
  if (options.has("help")) return "help";
  const file = projectFile(options.operands);
  const key = options.get("key");
  try {
    const signature = withFile(file, "it", (descriptor) => {
      // A file that could never load is refused now, while its author is here.
      readCode(descriptor);
      return gpgSign(descriptor, key && toText(key));
    });
    replaceFile(`${file}.sig`, signature, 0o666);
  } catch (error) {
    throw new FnshError(`cannot sign ${show(file)}: ${describeError(error)}`);
  }
  return 0;
}
