import type { Command, CommandArgument } from "unbash";
import type { Dialect } from "../scope.js";
import { commandWords, isOneWord, literalValue } from "../syntax.js";
import { printfUsage, printUsage } from "./printing.js";
import { testRoles } from "./test.js";
import { type BuiltinCall, type Role, roleAt, type Usage } from "./usage.js";
import { declareUsage, getoptsUsage, letUsage, readUsage, setUsage, unsetUsage } from "./variables.js";

type Row = Usage | ((call: BuiltinCall) => Usage);

const PROGRAM: Usage = { reachesOutside: true };
const UNKNOWN: Usage = { changes: "anything" };

/** The builtins of bash, zsh, ksh and ash. Any other name is a program's. */
const ROWS: Record<string, Row> = {
  "echo pwd type whence command": {},
  "true false :": { isSilent: true },
  "test [": (call) => ({ roles: testRoles(call), isSilent: true }),
  printf: printfUsage,
  print: (call) => (/^(?:zsh|ksh|sh)$/.test(call.dialect) ? printUsage(call) : PROGRAM),
  let: letUsage,
  "read mapfile readarray": readUsage,
  getopts: getoptsUsage,
  "declare typeset local export readonly integer float": declareUsage,
  unset: unsetUsage,
  set: setUsage,
  shift: (call) => ({ roles: countRole(call), fills: ["@"], isSilent: true }),
  "return break continue": (call) => ({ roles: countRole(call), isSilent: true }),
  exit: (call) => ({ roles: countRole(call), changes: "shell", isSilent: true }),
  exec: { roles: ["command"], changes: "shell", reachesOutside: true },
  "eval source . trap compgen": { roles: "code" },
  "bg cd chdir dirs disown fg hash popd pushd rehash umask": { changes: "shell" },
  ulimit: { roles: "maybeEvaluated", changes: "shell" },
  wait: ({ words }) =>
    words.some(({ text }) => /^-\w*p/.test(text)) ? UNKNOWN : { roles: "maybeEvaluated", changes: "shell" },
  "setopt unsetopt shopt": ({ words }) => ({ roles: words.map(literalOnly), changes: "shell" }),
  emulate: ({ words }) => ({
    roles: words.map((word) => (word.text === "-c" ? "code" : literalOnly(word))),
    changes: "shell",
  }),
  "caller help jobs kill log time times where which": PROGRAM,
  [`- alias autoload bind bindkey builtin bye compadd compctl complete compopt compound compset disable echotc echoti enable
    enum fc foreach functions getln history limit logout nameref pcre_match private pushln r redirect repeat sched strftime
    suspend sysopen sysread sysseek syswrite ttyctl unalias unfunction unhash unlimit vared zcompile zcurses zformat zle
    zmodload zparseopts zpty zregexparse zselect zstat zstyle zsystem`]: UNKNOWN,
};

/** ksh alone has a `sleep` of its own. */
const KSH_SLEEP: Usage = { roles: "maybeEvaluated", reachesOutside: true };

const BUILTINS = new Map(
  Object.entries(ROWS).flatMap(([names, row]) => names.split(/\s+/).map((name): [string, Row] => [name, row])),
);

export function isBuiltin(name: string): boolean {
  return BUILTINS.has(name);
}

export function usageOf(call: BuiltinCall): Usage {
  const row = BUILTINS.get(call.name) ?? (call.name === "sleep" && call.dialect === "ksh" ? KSH_SLEEP : PROGRAM);
  return typeof row === "function" ? row(call) : row;
}

/** What a shell does with a word beyond expanding it, where it is sure to. */
export type Evaluation = "number" | "name";

const EVALUATIONS: Partial<Record<Role, Evaluation>> = {
  number: "number",
  name: "name",
  assigned: "name",
  unset: "name",
};

/** The arguments of a command that a guard can check. */
export function evaluatedWords(command: Command, dialect: Dialect): Map<unknown, Evaluation | undefined> {
  const { name = "", words } = commandWords(command);
  const usage = usageOf({ name, words, dialect, isOneWord: (word) => isOneWord(word, false) });
  const declared = ({ type }: CommandArgument): Evaluation | undefined =>
    /[iEF]/.test(usage.attributes ?? "") ? "number" : type === "Word" ? "name" : undefined;
  return new Map(
    words.map((word, at) => [word, roleAt(usage, at) === "declared" ? declared(word) : EVALUATIONS[roleAt(usage, at)]]),
  );
}

function countRole({ dialect }: BuiltinCall): Role {
  return dialect === "zsh" || dialect === "ksh" ? "number" : dialect === "sh" ? "maybeEvaluated" : "value";
}

function literalOnly(word: CommandArgument): Role {
  return literalValue(word) === undefined ? "unknown" : "value";
}
