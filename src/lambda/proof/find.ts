import { type ByteString, toText } from "../../base/bytes.js";
import { analyseRewritten } from "../analysis/analyse.js";
import { namesReadIn } from "../analysis/arithmetic.js";
import { ANYTHING, type Assignment, type EvaluatingPlace, parametersOf } from "../analysis/facts.js";
import { isKey, type Lambda } from "../lambda.js";
import { attributesOf, type Scope } from "../scope.js";
import { SPECIAL_VARIABLES } from "../special-variables.js";
import { COUNT, originsOf } from "./origins.js";
import type { Shape } from "./shape.js";

export interface Hazard extends Shape {
  /** For a message: "a subscript in the function f". */
  readonly construct: string;
}

/** Shells, and our helpers, put text of their own choosing in these. */
const SET_BY_THE_SHELL =
  /^(?:BASH(?!PID|_VERSINFO|_SUBSHELL)\w*|ZSH_\w+|COMP\w+|COPROC\w*|DIRSTACK|FUNCNAME|MAPFILE|MATCH|(?:OLD)?PWD|OPTARG|REPLY|match|reply|func\w+|job\w+|hist\w+|dis_\w+|[gs]aliases|mapfile|nameddirs|parameters|__fnsh_(?:result|value|each|underscore))$/;
const NUMERIC_IN_THE_SHELL =
  /^(?:BASHPID|COLUMNS|E?[GU]ID|EPOCH\w+|ERRNO|FUNCNEST|HIST(?:CMD|SIZE)|JOBMAX|KEYTIMEOUT|LINE(?:NO|S)|LISTMAX|MAILCHECK|M(?:BEGIN|END)|OPTIND|PPID|S?RANDOM|SAVEHIST|SECONDS|SHLVL|TMOUT|TRY_BLOCK_\w+|ZLE_\w+|pipestatus)$/;

/** Where a lambda, or a function that it reaches, might evaluate an item's bytes. Nothing, if it can be shown not to. */
export function findHazard(
  lambda: Lambda,
  rewritten: ByteString,
  scope: Scope,
  hasOneParameter: boolean,
): Hazard | undefined {
  // With no arrays there are no subscripts, and their arithmetic runs no command.
  if (scope.dialect === "dash" || scope.dialect === "busybox") return undefined;
  const facts = analyseRewritten(lambda, rewritten, scope, hasOneParameter);
  const { assignments, evaluations, suppliesBracket, definedFunctions } = facts;
  const hasOwnCounter = ["wc", "date"].some(
    (name) => scope.functions.has(name) || scope.aliases.has(name) || definedFunctions.has(name),
  );
  const variables = new Variables(assignments, scope, hasOwnCounter, lambda);
  const ofNumbers = assignments.flatMap(({ name, from, place }): EvaluatingPlace[] =>
    variables.isNumeric(name) ? [{ construct: `the numeric variable ${name}`, sources: sourcesOf(from), place }] : [],
  );
  const reached = [...evaluations, ...ofNumbers].filter(
    ({ sources, place, ifArray }) =>
      (ifArray === undefined || variables.isArray(ifArray)) &&
      variables.mayHoldItem(originsOf(sources, place).filter((origin) => !place.checked?.includes(origin))),
  );
  if (reached.length === 0) return undefined;
  const [{ construct, place }] = reached;
  const takesWords = reached.some((evaluation) => evaluation.takesWords);
  return {
    construct: place.within === undefined ? construct : `${construct} in the function ${toText(place.within)}`,
    needsBracket: !suppliesBracket && !takesWords,
    takesWords,
  };
}

/** Follows values back through assignments, without regard to the order in which those run. */
class Variables {
  private readonly assignments = new Map<string, Assignment[]>();
  private readonly attributes = new Map<string, string>();
  private readonly clean = new Set<string>();

  constructor(
    assignments: readonly Assignment[],
    private readonly scope: Scope,
    private readonly hasOwnCounter: boolean,
    private readonly lambda: Lambda,
  ) {
    for (const assignment of assignments) {
      const { name, from, attributes } = assignment;
      // A guard puts nothing but a number in these.
      if (name.startsWith("__fnsh_n")) continue;
      if (!this.assignments.get(name)?.push(assignment)) this.assignments.set(name, [assignment]);
      // In zsh, a variable that arithmetic creates is a number from then on.
      const given = from === "arithmetic" && scope.dialect === "zsh" ? "i" : attributes;
      if (given && !this.attributesOf(name).includes(given)) this.attributes.set(name, this.attributesOf(name) + given);
    }
  }

  isArray(name: string): boolean {
    return /[aA]/.test(this.attributesOf(name));
  }

  /** Through a reference, any variable may be assigned. */
  isNumeric(name: string): boolean {
    return NUMERIC_IN_THE_SHELL.test(name) || /[iEFn]/.test(this.attributesOf(name));
  }

  /** Arithmetic follows a value that is itself a name, so the names in the caller's values count too. */
  mayHoldItem(origins: readonly string[]): boolean {
    const reached = new Set(origins);
    for (const name of reached) {
      const assignments = this.assignments.get(name) ?? [];
      if (this.clean.has(name) || (/^(?:__fnsh_n\d+|FNSH_(?:INDEX|SLOT))$/.test(name) && assignments.length === 0))
        continue;
      if (isKey(name, this.lambda)) return true;
      if (name === COUNT && this.hasOwnCounter) return true;
      if (name === ANYTHING || name === parametersOf(undefined) || this.assignments.has(ANYTHING)) return true;
      if (SET_BY_THE_SHELL.test(name) || (SPECIAL_VARIABLES.has(name) && !name.endsWith("status"))) return true;
      const { value, declaration } = this.scope.variables.get(name) ?? {};
      for (const { from, place } of assignments)
        for (const origin of originsOf(sourcesOf(from), place)) reached.add(origin);
      for (const origin of namesReadIn(value ?? declaration ?? "")) reached.add(origin);
    }
    for (const name of reached) this.clean.add(name);
    return false;
  }

  private attributesOf(name: string): string {
    return this.attributes.get(name) ?? attributesOf(this.scope, name);
  }
}

function sourcesOf(from: Assignment["from"]): EvaluatingPlace["sources"] {
  return from === "input" ? [ANYTHING] : from === "arithmetic" ? [] : from;
}
