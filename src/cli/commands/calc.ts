import { show } from "../../argv/visible.js";
import { calculate } from "../../arith/calculator/calculate.js";
import { Session } from "../../arith/calculator/session.js";
import { TextVariables } from "../../arith/calculator/variables.js";
import { formatNumber } from "../../arith/index.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { readEnvironment } from "../../base/invocation.js";
import { isTerminal } from "../../base/terminal.js";
import { answerShellStep } from "../../caller/calculator.js";
import { readWholeText } from "../../items/chunks/files.js";
import { CalcHints } from "../calc-hints.js";
import { runLines, runPrompt } from "../calc-prompt.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries, printNote } from "../print.js";

/** Any other word that starts with a dash, such as `-3` or `-pi`, is arithmetic. */
const OPTION = /^(?:-h|--|--[a-z]{2,}(?:=.*)?)$/s;

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const hints = new CalcHints();
  try {
    return await (args.length === 1 && args[0] === "--shell-step" ? runShellStep(hints) : runCommand(args, hints));
  } finally {
    await hints.print();
  }
}

async function runCommand(args: readonly ByteString[], hints: CalcHints): Promise<Verdict> {
  const options = parseOptions(optionsFirst(args), COMMANDS.calc.options, (word) => !OPTION.test(word));
  if (options.has("help")) return "help";
  const base = readBase(options.get("base") ?? "10");
  const settings = { base, exactDivision: options.has("float"), onSlip: hints.add };
  const variables = new TextVariables(readEnvironment());
  if (options.operands.length === 0) {
    const session = new Session(variables, settings);
    return (await isTerminal(0)) ? runPrompt(session, hints) : runLines(session, hints);
  }
  const { value, note } = calculate(options.operands.join(" "), variables, settings);
  await printEntries([formatNumber(value, { base })]);
  if (note) await printNote(note);
  return 0;
}

async function runShellStep(hints: CalcHints): Promise<number> {
  const { answer, note } = answerShellStep(await readWholeText("-"), hints.add);
  if (note) await printNote(note);
  await printEntries([answer]);
  return 0;
}

/** `255 --base 16` means nothing as arithmetic, so our options may also follow the expression. */
function optionsFirst(args: readonly ByteString[]): readonly ByteString[] {
  if (args.includes("--")) return args;
  const isOurs = (word: ByteString, at: number): boolean =>
    /^--(?:float|base|base=.*|help)$/.test(word) || args[at - 1] === "--base";
  return [...args.filter(isOurs), ...args.filter((word, at) => !isOurs(word, at))];
}

function readBase(text: ByteString): number {
  const base = Number(text);
  if (/^\d+$/.test(text) && base >= 2 && base <= 36) return base;
  throw new UsageError(`--base expects a number from 2 to 36, got ${show(text)}`);
}
