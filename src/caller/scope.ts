import { singleQuote } from "../argv/posix-word.js";
import { splitWords } from "../argv/split/words.js";
import type { ByteString } from "../base/bytes.js";
import type { CallingShell } from "../jobs/host.js";
import { type Dialect, type Scope, scopeFromEnvironment, type Variable } from "../lambda/scope.js";
import { breakUpArray } from "./arrays.js";
import type { Caller } from "./message.js";
import { optionCommands } from "./options.js";

/** A shell keeps these for itself, and a worker has its own. */
const SHELLS_OWN =
  /^(?:COMP_\w+|DIRSTACK|EPOCH\w+|E?UID|FNSH_(?:INDEX|SLOT)|FUNCNAME|GROUPS|HIST(?:CMD|FILE)|IFS|LINENO|OPT(?:IND|ERR)|PIPESTATUS|PPID|S?RANDOM|SECONDS|SHELLOPTS|SHLVL|TMOUT|ZSH_\w+|signals)$/;
/** What a worker defines. A nested run must not hand these to its own workers. */
const WORKERS_OWN = /^__fnsh_(?:read|ready|run_each|run_one|run_lines|run_fed|end_batch|lambda|stage)$/;

export function asCallingShell(caller: Caller, environment: ReadonlyMap<string, ByteString>): CallingShell {
  return {
    dialect: caller.dialect,
    program: caller.program,
    scopeFor: (dialect) => scopeFromCaller(caller, dialect, environment),
  };
}

/** The calling shell's world, for a worker of the given dialect. Another dialect gets no arrays and no options. */
export function scopeFromCaller(caller: Caller, dialect: Dialect, environment: ReadonlyMap<string, ByteString>): Scope {
  const isSame = dialect === caller.dialect;
  const inherited = scopeFromEnvironment(dialect, environment);
  const variables = new Map(inherited.variables);
  const functions = new Map(inherited.functions);
  const aliases = new Map<string, ByteString>();
  const globalAliases = new Set<string>();
  const options = isSame ? optionCommands(caller) : [];
  for (const [kind, name, value, listing] of caller.records) {
    if (kind === "variable" && !SHELLS_OWN.test(name)) {
      const variable = describeVariable(name, value, listing, isSame, environment.get(name));
      if (variable) variables.set(name, variable);
    } else if (kind === "associative" && isSame) {
      for (const [declaration, empty] of listing.matchAll(/^declare -\w+ (?!BASH|__fnsh_)(\w+)$/gm))
        if (!variables.has(empty) && !SHELLS_OWN.test(empty)) variables.set(empty, { declaration });
    } else if (kind === "function" && !WORKERS_OWN.test(name)) {
      functions.set(name, listing || `${/^[\w.:+-]+$/.test(name) ? name : singleQuote(name)} () {\n${value || ":"}\n}`);
    } else if (kind === "alias" || (kind === "global" && isSame)) {
      aliases.set(name, listing ? (splitWords(listing).at(-1) ?? "").slice(name.length + 1) : value);
      if (kind === "global") globalAliases.add(name);
    } else if (kind === "separators" && value !== " \t\n") {
      options.push(`IFS=${singleQuote(value)}`);
    }
  }
  return { dialect, functions, aliases, globalAliases, variables, options };
}

function describeVariable(
  name: string,
  value: ByteString,
  listing: ByteString,
  isSame: boolean,
  exported: ByteString | undefined,
): Variable | undefined {
  // zsh lists a variable as it would be declared from within a function.
  const declaration = listing
    .trimEnd()
    .replace(/^typeset -g(?= )/, "typeset")
    .replace(/^export /, "typeset -x ")
    // A float's precision shows only in its value.
    .replace(
      /^(typeset(?: -\w+)* -\w*([EF])\w*)(?= \w+=-?\d+\.(\d+))/,
      (_, start, kind, decimals) => `${start} -${kind}${decimals.length + Number(kind === "E")}`,
    );
  const attributes = /^\w+((?: -[\w-]+)*)/.exec(declaration)?.[1] ?? "";
  const isPlain = !/[^ xr-]/.test(attributes) && !declaration.includes("\\C-@");
  if (declaration !== "" && !declaration.includes("="))
    return isSame ? unsetVariable(name, declaration, exported) : undefined;
  if (isPlain && exported === value && !attributes.includes("r")) return { value };
  if (!isSame) return /[aA]/.test(attributes) ? undefined : { value, declaration: `${name}=${singleQuote(value)}` };
  if (isPlain) return { value, declaration };
  return { declaration: /[aA]/.test(attributes) ? breakUpArray(declaration, name) : declaration };
}

/** One that is declared and has no value. As a local, it may hide an exported one, whose value a worker inherits. */
function unsetVariable(name: string, declaration: ByteString, exported: ByteString | undefined): Variable {
  // A worker gets its options after its variables, and without this one zsh would give it an empty value.
  const again = declaration.startsWith("typeset") ? `setopt typesettounset; ${declaration}` : declaration;
  const needsUnset = (exported !== undefined || again !== declaration) && !/^\w+ -\w*r/.test(declaration);
  return { declaration: needsUnset ? `${declaration}; unset -v ${name}; ${again}` : declaration };
}
