import type { CommandArgument } from "unbash";
import { INTEGER_COMPARISON, literalValue } from "../syntax.js";
import type { BuiltinCall, Role } from "./usage.js";

/** `test` finds its operators only when it runs, so a word that is not literal may be any of them. */
export function testRoles({ words, dialect, isOneWord }: BuiltinCall): Role[] {
  const mayBe = (word: CommandArgument | undefined, operator: RegExp): boolean =>
    word !== undefined && (literalValue(word)?.search(operator) ?? 0) === 0;
  const mayCompareAsArithmetic = dialect !== "bash" && dialect !== "zsh";
  return words.map((word, at) => {
    const beside = [words[at - 1], words[at + 1]];
    if (beside[0]?.text === "-v") return "name";
    if (dialect === "ksh" && beside.some((next) => INTEGER_COMPARISON.test(next?.text ?? ""))) return "number";
    const mayBeOperand =
      mayBe(beside[0], /^-[vtR]$/) ||
      (mayCompareAsArithmetic && beside.some((next) => mayBe(next, INTEGER_COMPARISON)));
    return mayBeOperand || !isOneWord(word) ? "maybeEvaluated" : "value";
  });
}
