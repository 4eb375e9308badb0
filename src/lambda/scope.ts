import type { ByteString } from "../base/bytes.js";
import { IS_WINDOWS } from "../base/windows.js";

/** The shells that can run a lambda. "sh" is a POSIX shell of which nothing more is known. */
export type Dialect = "bash" | "zsh" | "ksh" | "dash" | "busybox" | "sh";

/** The caller's world, as a lambda sees it. */
export interface Scope {
  readonly dialect: Dialect;
  /** Each function's whole definition, `name () { … }`. */
  readonly functions: ReadonlyMap<string, ByteString>;
  /** Each alias's replacement text. */
  readonly aliases: ReadonlyMap<string, ByteString>;
  /** Those of zsh's aliases that are expanded anywhere in a command. */
  readonly globalAliases?: ReadonlySet<string>;
  readonly variables: ReadonlyMap<string, Variable>;
  /** Shell options that differ from a fresh shell's and change what code means, as commands that set them. */
  readonly options: readonly ByteString[];
}

export interface Variable {
  /** The value of a plain scalar. An array, or a variable with attributes that change its meaning, has none. */
  readonly value?: ByteString;
  /** Code that declares it in a worker. A variable that workers inherit through the environment has none. */
  readonly declaration?: ByteString;
}

/** The scope of a caller that has only its environment to offer, in which bash keeps exported functions. */
export function scopeFromEnvironment(dialect: Dialect, environment: ReadonlyMap<string, ByteString>): Scope {
  const functions = new Map<string, ByteString>();
  const variables = new Map<string, Variable>();
  for (const [name, value] of environment) {
    const functionName = /^BASH_FUNC_(.+)(?:%%|\(\))$/.exec(name)?.[1];
    if (functionName !== undefined && value.startsWith("() {")) functions.set(functionName, `${functionName} ${value}`);
    else variables.set(name, { value });
  }
  return { dialect, functions, aliases: new Map(), variables, options: [] };
}

/** Windows has no such variables, and its arguments are Unicode. */
const DEFAULT_LOCALE = IS_WINDOWS ? "C.UTF-8" : "C";

/** The locale that decides one category for the shell, such as "LC_CTYPE" or "LC_COLLATE". */
export function localeOf(scope: Scope, category: string): string {
  return ["LC_ALL", category, "LANG"].map((name) => scope.variables.get(name)?.value).find(Boolean) ?? DEFAULT_LOCALE;
}

/** The options in a variable's declaration, such as " -A". */
export function attributesOf(scope: Scope, variable: string): string {
  return /^\w+((?: -[\w-]+)*)/.exec(scope.variables.get(variable)?.declaration ?? "")?.[1] ?? "";
}
