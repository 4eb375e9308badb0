import { expandTildeWith } from "../../argv/tilde.js";
import type { ByteString } from "../../base/bytes.js";
import { readEnvironment } from "../../base/invocation.js";
import { folderOf } from "../../run/folders.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries } from "../print.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(
    args,
    COMMANDS.tilde.options,
    (word) => !["--", "--help", "-h", "-0", "--null"].includes(word),
  );
  if (options.has("help")) return "help";
  const environment = readEnvironment();
  const folders = new Map<ByteString, ByteString | undefined>();
  const remembered = (name: ByteString): ByteString | undefined => {
    if (!folders.has(name)) folders.set(name, folderOf(name, environment));
    return folders.get(name);
  };
  await printEntries(
    options.operands.map((path) => expandTildeWith(path, remembered)),
    options.has("null") ? "\0" : "\n",
  );
  return 0;
}
