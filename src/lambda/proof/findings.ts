import type { ByteString } from "../../base/bytes.js";
import { SPECIAL_VARIABLES } from "../builtins.js";
import type { Scope } from "../scope.js";

/** Among the origins of a value: any bytes at all, an item's too. All other origins are names of variables. */
export const ANYTHING = "*";

/** A place where the shell evaluates text. */
interface Site {
  /** For a message: "a subscript in the function f". */
  readonly construct: string;
  readonly origins: readonly string[];
  /** It counts only if this variable turns out to be a number, or an array. */
  readonly onlyIf?: { readonly variable: string; readonly is: "numeric" | "array" };
  /** The text is evaluated as words, where a command needs no subscript round it. */
  readonly takesWords?: boolean;
}

export interface Hazard {
  readonly construct: string;
  readonly needsBracket: boolean;
}

/** Shells, and our helpers, put text of their own choosing in these. */
const SET_BY_THE_SHELL =
  /^(?:BASH(?!PID|_VERSINFO|_SUBSHELL)\w*|ZSH_\w+|COMP\w+|COPROC\w*|DIRSTACK|FUNCNAME|MAPFILE|MATCH|(?:OLD)?PWD|OPTARG|REPLY|match|reply|func\w+|job\w+|hist\w+|dis_\w+|[gs]aliases|mapfile|nameddirs|parameters|__fnsh_(?:result|value|each|underscore))$/;
const NUMERIC_IN_THE_SHELL =
  /^(?:BASHPID|COLUMNS|E?[GU]ID|EPOCH\w+|ERRNO|FUNCNEST|HIST(?:CMD|SIZE)|JOBMAX|KEYTIMEOUT|LINE(?:NO|S)|LISTMAX|MAILCHECK|M(?:BEGIN|END)|OPTIND|PPID|S?RANDOM|SAVEHIST|SECONDS|SHLVL|TMOUT|TRY_BLOCK_\w+|ZLE_\w+|pipestatus)$/;
/** Nothing but a number is ever put in these. */
const CHECKED_NUMBER = /^(?:__fnsh_n\d+|FNSH_(?:INDEX|SLOT))$/;

/** What reading some code has shown, whatever the order in which it runs. */
export class Findings {
  readonly numeric = new Set<string>();
  readonly array = new Set<string>();
  /** Variables are set whose names are not known. */
  assignsUnnamed = false;
  /** The code itself puts a `[` before an expansion, in text that may be evaluated. */
  suppliesBracket = false;
  private readonly sites: Site[] = [];
  private readonly assigned = new Map<string, string[]>();
  private readonly clean = new Set<string>();

  constructor(private readonly scope: Scope) {}

  evaluate(site: Site): void {
    if (site.origins.length > 0) this.sites.push(site);
  }

  assign(variable: string, origins: readonly string[], construct: string): void {
    if (variable.startsWith("__fnsh_n")) return;
    const known = this.assigned.get(variable) ?? [];
    for (const origin of origins) known.push(origin);
    this.assigned.set(variable, known);
    this.evaluate({ construct, origins, onlyIf: { variable, is: "numeric" } });
  }

  /** The first place that an item's bytes may reach. */
  firstHazard(): Hazard | undefined {
    const reached = this.sites.filter(
      ({ origins, onlyIf }) => (!onlyIf || this.is(onlyIf.is, onlyIf.variable)) && this.mayHoldItem(origins),
    );
    if (reached.length === 0) return undefined;
    const needsBracket = !this.suppliesBracket && !reached.some(({ takesWords }) => takesWords);
    return { construct: reached[0].construct, needsBracket };
  }

  attributesOf(variable: string): string {
    return /^\w+((?: -[\w-]+)*)/.exec(this.scope.variables.get(variable)?.declaration ?? "")?.[1] ?? "";
  }

  private is(kind: "numeric" | "array", variable: string): boolean {
    if (this[kind].has(variable)) return true;
    if (kind === "array") return /[aA]/.test(this.attributesOf(variable));
    // Through a reference, any variable may be assigned.
    return NUMERIC_IN_THE_SHELL.test(variable) || /[iEFn]/.test(this.attributesOf(variable));
  }

  /** Arithmetic follows a value that is itself a name, so the names in the caller's values count too. */
  private mayHoldItem(origins: readonly string[]): boolean {
    const reached = new Set(origins);
    for (const name of reached) {
      if (this.clean.has(name) || (CHECKED_NUMBER.test(name) && !this.assigned.has(name))) continue;
      if (name === ANYTHING || this.assignsUnnamed || SET_BY_THE_SHELL.test(name)) return true;
      if (SPECIAL_VARIABLES.has(name) && name !== "status" && name !== "pipestatus") return true;
      const { value, declaration } = this.scope.variables.get(name) ?? {};
      for (const origin of this.assigned.get(name) ?? []) reached.add(origin);
      for (const origin of namesInText(value ?? declaration ?? "")) reached.add(origin);
    }
    for (const name of reached) this.clean.add(name);
    return false;
  }
}

/** The variables that arithmetic would read in this text. One that is only assigned is not read. */
export function namesInText(text: ByteString): string[] {
  return text.match(/(?<![\w#])[A-Za-z_]\w*(?!\w|\s*=(?!=))/g) ?? [];
}
