import type { Command, SyntaxNode, TestCommand, Word } from "unbash";
import type { ByteString } from "../../base/bytes.js";

/** What a lambda, and every function and alias that it reaches, might do. Each answer errs on the safe side. */
export class Facts {
  /** Why each item needs a subshell: the first thing found that might change the shell's state. */
  changesState?: string;
  /** It might change more than variables, or end the shell. */
  changesMore = false;
  /** The variables that it sets in the shell that runs it, other than its own locals. */
  readonly assigned = new Set<string>();
  /** It may set others, whose names are not known. */
  assignsUnnamed = false;
  /** Those of `assigned` that a worker can put back, which is cheaper than a subshell. */
  readonly scratch = new Set<string>();
  /** The names of all that it calls. */
  readonly commands = new Set<string>();
  readonly definedFunctions = new Set<string>();
  /** It runs a program, or uses a file or a descriptor of the caller's, so that running an item needlessly would matter. */
  reachesOutside = false;
  prints = false;
  matchesRegex = false;
  /** It puts a job in the background, which may go on printing after the item has ended. */
  startsJobs = false;
  /** It has a `>(…)`, which runs beside the command that feeds it. */
  feedsProcesses = false;
  /** It runs code, or reads variables, whose names are known only when it runs. */
  isDynamic = false;
  /** It has a `>& WORD`, and bash expands that word twice. */
  expandsTwice = false;
  /** Where its own text has an `exit` for which a worker can use `return`. */
  readonly exits = new Set<number>();
  /** A `continue` or a `break` may look for a loop round the lambda. */
  leavesLoop = false;
  /** Its own text has a `break` outside any loop. */
  breaks = false;
  /** The lambda is this one command, and it runs no code of the caller's and changes nothing in the shell. */
  soleCommand?: Command | TestCommand;
  /** Every assignment, in whichever shell or function, and whatever the order in which they run. */
  readonly assignments: Assignment[] = [];
  readonly evaluations: EvaluatingPlace[] = [];
  /** The code itself puts a `[` before an expansion, in text that may be evaluated. */
  suppliesBracket = false;
  /** Every variable and parameter that it is seen to read, in the order of the code. */
  readonly reads: Read[] = [];
  /** The names whose values it looks at: to see whether they are empty, or to compare them with a fixed text. */
  readonly tested = new Map<string, "emptiness" | "comparison">();
  readonly effectWords: EffectWord[] = [];
}

export interface Read {
  /** A variable, a number, or one of `@`, `*` and `#`. */
  readonly name: string;
  readonly place: Place;
  /** The expansion. Arithmetic needs none. */
  readonly node?: SyntaxNode;
  /** It says what a missing value gives, as `${name-}` does. */
  readonly hasDefault?: boolean;
}

/** A word that may name a file to change: an argument of a program or of `cd`, or the target of an output. */
export interface EffectWord {
  readonly word: Word;
  /** A redirection has none. */
  readonly command?: Command;
  readonly place: Place;
  /** No branch stands before it, so every item gets there. */
  readonly isReached: boolean;
}

/** A part of a value: syntax that is expanded, or the name of a variable. */
export type Source = SyntaxNode | string;

/** As a source: any bytes at all, an item's too. As the name in an assignment: any variable. */
export const ANYTHING = "*";

/** Where in the reachable code a node stands. */
export interface Place {
  /** The text that its positions index. */
  readonly source: ByteString;
  /** In the lambda's own text, and not in that of the caller's functions or aliases. */
  readonly isOwn: boolean;
  /** The function that it is in. Outside any, the parameters are the item. */
  readonly within?: string;
  /** The aliases whose text it is in, which are not expanded again. */
  readonly aliases?: readonly string[];
  readonly inSubshell: boolean;
  /** How many loops of this function are round it. */
  readonly loops: number;
  /** Variables that end with this function. */
  readonly locals: Set<string>;
  /** In the function's own list of commands, where it is sure to have run before what follows it. */
  readonly isUnconditional: boolean;
  /** Variables in which a guard has just found a number. */
  readonly checked?: readonly string[];
}

export interface Assignment {
  /** A variable, or the positional parameters as `parametersOf` names them. */
  readonly name: string;
  /** Arithmetic gives only numbers. */
  readonly from: readonly Source[] | "input" | "arithmetic";
  /** As `typeset` spells them. */
  readonly attributes?: string;
  readonly update?: Update;
  readonly place: Place;
}

/** How a new value builds on the old one: by arithmetic on it alone, by arithmetic with others, or as text. */
export type Update = "step" | "sum" | "append";

/** A place where the shell evaluates text, or may do. What is not understood counts as one that evaluates anything. */
export interface EvaluatingPlace {
  /** For a message: "a subscript of list". */
  readonly construct: string;
  readonly sources: readonly Source[];
  readonly place: Place;
  /** The text is evaluated as words, where a command needs no subscript round it. */
  readonly takesWords?: boolean;
  /** It counts only if this variable turns out to be an array. */
  readonly ifArray?: string;
}

/** The name that stands for the positional parameters of a function, or of the lambda. */
export function parametersOf(within: string | undefined): string {
  return `@${within ?? ""}`;
}
