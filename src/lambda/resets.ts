import { singleQuote } from "../argv/posix-word.js";
import type { ByteString } from "../base/bytes.js";
import type { Scope } from "./scope.js";
import { SPECIAL_CAPITALS, SPECIAL_VARIABLES } from "./special-variables.js";

/** A declaration with no attribute but that of being exported. */
const PLAIN_DECLARATION = /^(?:(?:declare|typeset|export)(?: -[-gx]+)* )?\w+=(?!\()/;

interface Resets {
  /** Lines to run once, after the caller's world has been declared. */
  readonly saves: ByteString[];
  /** Commands to run before each item. */
  readonly restores: ByteString[];
}

/** Whether a worker can put a variable back exactly as it was. */
export function canBeReset(name: string, { variables, dialect }: Scope): boolean {
  const isSpecial = name === "_" ? dialect === "sh" : SPECIAL_VARIABLES.has(name) || SPECIAL_CAPITALS.test(name);
  if (isSpecial || !/^[A-Za-z_]\w*$/.test(name)) return false;
  const variable = variables.get(name);
  return !variable || (variable.value !== undefined && PLAIN_DECLARATION.test(variable.declaration ?? `${name}=`));
}

/** How to put such variables back. `unset` comes first, since an item may have made one an array, or exported it. */
export function resetsFor(names: ReadonlySet<string>, { variables }: Scope): Resets {
  const saves: ByteString[] = [];
  const restores = names.size > 0 ? [`unset -v ${[...names].join(" ")}`] : [];
  for (const name of names) {
    const saved = `__fnsh_was_${name}`;
    const { value, declaration } = variables.get(name) ?? {};
    // A shell sets its own IFS, whatever the environment says.
    if (name === "IFS") saves.push(`${saved}=$IFS`);
    else if (value !== undefined) saves.push(`${saved}=${singleQuote(value)}`);
    else continue;
    const isExported = value !== undefined && /^(?:export|\w+(?: -\w+)* -\w*x)/.test(declaration ?? "export");
    restores.push(`${isExported ? "export " : ""}${name}="$${saved}"`);
  }
  return { saves, restores };
}
