import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { writeAll } from "../../items/output.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { initText } from "../init-text.js";
import { parseOptions } from "../options.js";

const NOT_LOADED =
  'init is not loaded here, or its fnsh function was passed by; run eval "$(fnsh init bash)" (or zsh), or fnsh init fish | source, then fnsh init --check';

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  // Options may stand on either side of the shell's name.
  const options = parseOptions(
    args.toSorted((a, b) => Number(b.startsWith("-")) - Number(a.startsWith("-"))),
    COMMANDS.init.options,
  );
  if (options.has("help")) return "help";
  if (options.has("check")) return checkNames();
  const [shell, ...others] = options.operands;
  if ((shell !== "bash" && shell !== "zsh" && shell !== "fish") || others.length > 0) {
    throw new UsageError(
      `init expects one of bash, zsh and fish${shell === undefined ? "" : `, got ${show(options.operands.join(" "))}`}`,
    );
  }
  const names = options.given.map(({ name }) => name);
  if (shell === "fish" && names.length > 0) throw new UsageError(`--${names[0]} needs bash or zsh`);
  await writeAll(1, Buffer.from(initText(shell, new Set(names), process.argv[1])));
  return 0;
}

/** In bash and zsh the `fnsh` function answers. fish leaves a note, which holds only for its own children. */
async function checkNames(): Promise<Verdict> {
  const [shellId, ...taken] = process.env.__fnsh_fish_names?.split("\t") ?? [];
  if (Number(shellId) !== process.ppid) throw new FnshError(NOT_LOADED);
  const lines = taken.map((note) => note.replace(/^(\w+):/, '"$1" is left out: '));
  const text = (lines.length > 0 ? lines : ["all defined"]).map((line) => `short names: ${line}\n`).join("");
  await writeAll(1, Buffer.from(text));
  return 0;
}
