import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { autoloadScript } from "../../caller/init/autoload.js";
import { calculatorScript } from "../../caller/init/calculator.js";
import { completionScript } from "../../caller/init/completion/script.js";
import { coreScript, shielded } from "../../caller/init/core.js";
import { fishScript } from "../../caller/init/fish.js";
import { writeAll } from "../../items/output.js";
import type { Verdict } from "../command.js";
import { COMMANDS, describeAllCommands } from "../command-table.js";
import { parseOptions } from "../options.js";

/** After init, the shell's own `fnsh` function answers --check, so the program never sees it. */
const NOT_LOADED =
  'init is not loaded here, or its fnsh function was passed by; in bash or zsh, run eval "$(fnsh init bash)" (or zsh), then fnsh init --check';

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  // Options may stand on either side of the shell's name.
  const options = parseOptions(
    args.toSorted((a, b) => Number(b.startsWith("-")) - Number(a.startsWith("-"))),
    COMMANDS.init.options,
  );
  if (options.has("help")) return "help";
  if (options.has("check")) throw new FnshError(NOT_LOADED);
  const [shell, ...others] = options.operands;
  if ((shell !== "bash" && shell !== "zsh" && shell !== "fish") || others.length > 0) {
    throw new UsageError(
      `init expects one of bash, zsh and fish${shell === undefined ? "" : `, got ${show(options.operands.join(" "))}`}`,
    );
  }
  if (shell === "fish") {
    if (options.given.length > 0) throw new UsageError(`--${options.given[0].name} needs bash or zsh`);
    await writeAll(1, Buffer.from(fishScript(describeAllCommands())));
    return 0;
  }
  const sections = [
    coreScript(shell, process.argv[1]),
    completionScript(shell, describeAllCommands()),
    options.has("calc") ? calculatorScript(shell) : "",
    options.has("autoload") ? autoloadScript(shell) : "",
  ];
  await writeAll(1, Buffer.from(shielded(shell, sections.join("\n"))));
  return 0;
}
