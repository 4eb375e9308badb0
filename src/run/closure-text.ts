import { singleQuote } from "../argv/posix-word.js";
import { type ByteString, isUtf8 } from "../base/bytes.js";
import type { Captures } from "../lambda/captures.js";
import type { Scope, Variable } from "../lambda/scope.js";
import type { Definition } from "./workers/script.js";

/** Code that gives a fresh shell the captured part of the caller's world. */
export function declareCaptures(captures: Captures, scope: Scope): ByteString {
  return [declareState(captures, scope), ...defineCode(captures, scope).map(({ command }) => command)]
    .filter(Boolean)
    .join("\n");
}

/** The variables and the shell's options. */
export function declareState({ variables }: Captures, scope: Scope): ByteString {
  const lines: ByteString[] = [];
  for (const [name, { value, declaration }] of scope.variables) {
    // Node cannot hand such bytes to a child.
    if (declaration === undefined && value !== undefined && !isUtf8(value) && /^[A-Za-z_]\w*$/.test(name))
      lines.push(`export ${name}=${singleQuote(value)}`);
  }
  for (const name of variables) lines.push(scope.variables.get(name)?.declaration ?? "");
  return [...lines, ...scope.options].filter(Boolean).join("\n");
}

/** The functions and aliases, which must follow the options. */
export function defineCode({ functions, aliases }: Captures, scope: Scope): Definition[] {
  const definitions: Definition[] = [];
  const add = (command: ByteString, functionName?: ByteString): void =>
    void definitions.push({ command, functionName });
  // `command` keeps one shell's syntax from ending another.
  const evaluate = scope.dialect === "zsh" ? "eval" : "command eval";
  // bash parses a function's patterns only with extglob, which may have been on just while it was defined.
  const needsExtglob = scope.dialect === "bash" && functions.length > 0 && !scope.options.includes("shopt -s extglob");
  if (needsExtglob) add("shopt -s extglob");
  for (const name of functions) add(`${evaluate} ${singleQuote(scope.functions.get(name) ?? "")}`, name);
  if (needsExtglob) add("shopt -u extglob");
  // Aliases come last, since a listed function has had its own expanded already.
  if (aliases.length > 0 && scope.dialect === "bash") add("shopt -s expand_aliases");
  for (const name of aliases) {
    add(
      `\\alias ${scope.globalAliases?.has(name) ? "-g " : ""}${name.startsWith("-") ? "-- " : ""}${singleQuote(`${name}=${scope.aliases.get(name)}`)}`,
    );
  }
  return definitions;
}

export function everythingIn({ functions, aliases, variables }: Scope): Captures {
  return { functions: [...functions.keys()], aliases: [...aliases.keys()], variables: [...variables.keys()] };
}

export function declareEverything(scope: Scope): ByteString {
  return declareCaptures(everythingIn(scope), scope);
}

/** These describe a machine or a login, and the far side has its own. */
const OF_THE_MACHINE =
  /^(?:HOME|PATH|USER|LOGNAME|SHELL|(?:OLD)?PWD|HOST(?:NAME|TYPE)?|(?:OS|MACH)TYPE|TMPDIR|DISPLAY|(?:SSH|SLURM|XDG|LD)_\w+|FNSH_(?:INDEX|SLOT))$/;

/** The scope for a worker that does not inherit our environment: only the variables that are reached, each declared. */
export function remoteScope(scope: Scope, captures: Captures, asked: readonly string[] = []): Scope {
  const variables = new Map<string, Variable>();
  for (const name of captures.variables) {
    const { value = "", declaration = `export ${name}=${singleQuote(value)}` } = scope.variables.get(name) ?? {};
    if (!OF_THE_MACHINE.test(name) || asked.includes(name)) variables.set(name, { declaration });
  }
  return { ...scope, variables };
}
