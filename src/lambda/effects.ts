import { type Command, parse, type SyntaxNode } from "unbash";
import { type ByteString, toText } from "../base/bytes.js";
import { assignedBy, namesGivenTo } from "./assignments.js";
import {
  DYNAMIC_BUILTINS,
  HARMLESS_BUILTINS,
  SILENT_BUILTINS,
  STATEFUL_BUILTINS,
  VARIABLE_BUILTINS,
} from "./builtins.js";
import type { Lambda } from "./lambda.js";
import { canBeReset } from "./resets.js";
import type { Scope } from "./scope.js";
import { startsSubshell } from "./shell/context.js";
import { commandWords, forEachBelow, rootsOf } from "./syntax.js";

/** What a lambda, and every function that it reaches, might do. Each answer errs on the safe side. */
export interface Effects {
  /** Why each item needs a subshell: the first thing found that might change the shell's state. */
  changesState?: string;
  /** It might change more than variables, or end the shell. */
  changesMore: boolean;
  /** The variables that it sets, other than its own locals. */
  readonly assigned: Set<string>;
  /** It may set others, whose names are not known. */
  assignsUnnamed: boolean;
  /** The names of all that it calls. */
  readonly commands: Set<string>;
  /** Its arithmetic can fail. */
  divides: boolean;
  /** Variables that it sets and that a worker can put back, which is cheaper than a subshell. */
  readonly scratch: Set<string>;
  /** It has an `exit` of its own, for which a worker can use `return`. */
  exits: boolean;
  /** It runs a program or writes a file, so that running an item needlessly would matter. */
  reachesOutside: boolean;
  prints: boolean;
  matchesRegex: boolean;
  /** It puts a job in the background, which may go on printing after the item has ended. */
  startsJobs: boolean;
  /** It has a `>(…)`, which runs beside the command that feeds it. */
  feedsProcesses: boolean;
  /** It runs code, or reads variables, whose names are known only when it runs. */
  isDynamic: boolean;
}

interface Place {
  readonly source: ByteString;
  /** In a function or an alias, and not in the lambda's own text. */
  readonly isCalled?: boolean;
  readonly inSubshell: boolean;
  readonly inLoop: boolean;
  /** Variables that end with the function being read. */
  readonly locals: Set<string>;
  /** In the function's own list of commands, where a `local` is sure to have run before what follows it. */
  readonly unconditional: boolean;
}

/** What `fnsh` and the short names call in a shell that has run `init`. */
const NESTED_RUN = "__fnsh_main";
const LOOPS = new Set<SyntaxNode["type"]>(["For", "ArithmeticFor", "While", "Select"]);
const PLAIN_LET = /^["']?[A-Za-z_]\w* *(?:[-+*/]?=|\+\+|--)[^\\=]*$/;
const STRAIGHT = new Set<SyntaxNode["type"]>(["Script", "Statement", "BraceGroup", "CompoundList"]);

export function findEffects(lambda: Lambda, scope: Scope): Effects {
  const finder = new EffectFinder(scope);
  const place = {
    source: lambda.source,
    inSubshell: false,
    inLoop: false,
    locals: new Set(lambda.names),
    unconditional: true,
  };
  if (lambda.kind === "code" && lambda.exactness === "words")
    finder.unknown("it has syntax that only zsh reads", place);
  else for (const root of rootsOf(lambda)) finder.visit(root, place);
  return finder.effects;
}

class EffectFinder {
  readonly effects: Effects = {
    changesMore: false,
    assigned: new Set(),
    assignsUnnamed: false,
    commands: new Set(),
    divides: false,
    scratch: new Set(),
    exits: false,
    reachesOutside: false,
    prints: false,
    matchesRegex: false,
    startsJobs: false,
    feedsProcesses: false,
    isDynamic: false,
  };
  private readonly entered = new Set<string>();

  constructor(private readonly scope: Scope) {}

  visit(node: SyntaxNode, place: Place): void {
    for (const { name } of assignedBy(node, place.source)) this.assign(name, place);
    if (node.type === "Command") {
      this.visitCommand(node, place);
      return;
    }
    if (node.type === "Function") this.change("it defines a function", place);
    if (node.type === "Coproc" || (node.type === "Statement" && node.background)) {
      this.effects.startsJobs = true;
      this.changeVariables("it starts a background job", place);
    }
    if (node.type === "ProcessSubstitution" && node.text.startsWith(">")) this.effects.feedsProcesses = true;
    if (node.type === "Default" && node.operator.endsWith("?")) this.effects.changesMore ||= !place.inSubshell;
    if (node.type === "ArithmeticExpansion" && /[/%]/.test(node.text)) this.effects.divides = true;
    if (node.type === "Word" && this.scope.globalAliases?.has(node.text)) this.unknown("it uses a global alias", place);
    if (node.type === "Redirect" && !/^(?:\d|-|\/dev\/null)$/.test(node.target?.text ?? ""))
      this.effects.reachesOutside = true;
    if (node.type === "TestBinary" && node.operator === "=~") this.effects.matchesRegex = true;
    if (node.type === "ParameterExpansion" && (node.prefix === "!" || /^\$\{\([^)]*[Pe]/.test(node.text)))
      this.effects.isDynamic = true;
    if (
      this.scope.dialect === "zsh" &&
      /^(?:Word|ParameterExpansion)$/.test(node.type) &&
      /::=|\(#[bm]\)|\([^()]*[e+]\W/.test(place.source.slice(node.pos, node.end))
    ) {
      this.change("it has syntax that only zsh reads", place);
    }
    const inner = {
      ...place,
      inLoop: place.inLoop || LOOPS.has(node.type),
      unconditional: place.unconditional && STRAIGHT.has(node.type),
    };
    forEachBelow(node, (child) => {
      // zsh and ksh run the last command of a pipeline in the shell itself, as bash does with lastpipe.
      const isLastStage = node.type === "Pipeline" && child === node.commands.at(-1);
      const sharesShell = isLastStage || (node.type === "CommandExpansion" && node.text.startsWith("${"));
      this.visit(child, startsSubshell(node) && !sharesShell ? { ...inner, inSubshell: true } : inner);
    });
  }

  unknown(reason: string, place: Place): void {
    this.change(reason, place);
    this.effects.assignsUnnamed ||= !place.inSubshell;
    Object.assign(this.effects, { reachesOutside: true, prints: true, isDynamic: true });
  }

  private visitCommand(command: Command, place: Place): void {
    const { name, words } = commandWords(command);
    const isLocal =
      this.scope.dialect !== "ksh" &&
      /^(?:local|declare|typeset)$/.test(name ?? "") &&
      place.unconditional &&
      words.every((word) => /^(?:-[aAilru]+$|[A-Za-z_]\w*(?:$|=))/.test(word.text));
    if (isLocal) for (const word of words) place.locals.add(word.text.split("=")[0]);
    else if (name !== undefined) this.call(name, command, place);
    else if (command.name) this.unknown("the name of a command is computed", place);
    const lasts = !command.name || this.scope.functions.has(name ?? "") || name === ":";
    const inner = { ...place, unconditional: false };
    forEachBelow(command, (child) => {
      // `X=1 command` sets X for that command alone.
      if (child.type === "Assignment" && !lasts && command.prefix.includes(child)) this.visit(child.value, inner);
      else this.visit(child, inner);
    });
  }

  private call(name: ByteString, command: Command, place: Place): void {
    if (name === NESTED_RUN) {
      // A nested lambda is only text here. It keeps to the same rules, so it can leave nothing but assignments.
      this.changeVariables("it runs a lambda of its own", place);
      Object.assign(this.effects, { reachesOutside: true, prints: true, isDynamic: true });
      this.effects.assignsUnnamed ||= !place.inSubshell;
      return;
    }
    this.effects.commands.add(name);
    const alias = this.scope.aliases.get(name);
    const definition = this.scope.functions.get(name);
    if (alias !== undefined)
      this.enter(`alias ${name}`, `${alias} ${command.args.map((word) => word.text).join(" ")}`, place);
    if (definition !== undefined) this.enter(name, definition, place);
    if (definition !== undefined && command.name?.value === name) return;
    this.effects.prints ||= !SILENT_BUILTINS.has(name);
    const first = commandWords(command).words[0]?.text ?? "";
    // The parameters end with the function, and what arithmetic assigns has been noted.
    if (name === "set" ? first === "--" : name === "let" && command.args.every(({ text }) => PLAIN_LET.test(text)))
      return;
    if (DYNAMIC_BUILTINS.has(name)) this.unknown(`it runs "${name}"`, place);
    else if (name === "break" || name === "continue") {
      if (!place.inLoop || first !== "") this.change(`it runs "${name}"`, place);
    } else if (name === "printf" && first === "-v") {
      if (!/^\w+$/.test(command.args[1]?.text ?? "")) this.change('it runs "printf -v"', place);
    } else if (name === "print" && /^(?:[^-]|-[rnl-]*$)/.test(first))
      this.effects.reachesOutside ||= this.scope.dialect !== "zsh";
    else if (VARIABLE_BUILTINS.has(name)) {
      const names = namesGivenTo(command);
      for (const variable of names ?? []) this.assign(variable, place);
      // `unset` removes a function, too.
      if (!names || names.some((variable) => this.scope.functions.has(variable)))
        this.changeVariables(`it runs "${name}"`, place);
      this.effects.assignsUnnamed ||= !place.inSubshell;
      this.effects.reachesOutside ||= /^(?:read|mapfile)/.test(name) && !(names && readsOnlyItsText(command));
    } else if (isPlainExit(command) && !place.isCalled) {
      this.effects.exits ||= !place.inSubshell;
      this.effects.changesMore ||= !place.inSubshell;
    } else if (STATEFUL_BUILTINS.has(name)) {
      this.change(`it runs "${name}"`, place);
      this.effects.reachesOutside ||= name === "exec";
    } else if (!HARMLESS_BUILTINS.has(name)) this.effects.reachesOutside = true;
  }

  private enter(name: string, source: ByteString, caller: Place): void {
    const key = `${caller.inSubshell} ${name}`;
    if (this.entered.has(key)) return;
    this.entered.add(key);
    const tree = parse(source);
    const place = {
      source,
      isCalled: true,
      inSubshell: caller.inSubshell,
      inLoop: false,
      locals: new Set<string>(),
      unconditional: true,
    };
    const [statement] = tree.commands;
    if (tree.errors?.length) this.unknown(`"${toText(name)}" has syntax that bash does not read`, place);
    else if (name.startsWith("alias ") || statement?.command.type !== "Function") this.visit(tree, place);
    else this.visit(statement.command.body, place);
  }

  private assign(name: string, place: Place): void {
    if (place.inSubshell || place.locals.has(name)) return;
    this.effects.assigned.add(name);
    // These shells set it afresh with each command.
    if (name === "_" && /^(?:bash|zsh|ksh)$/.test(this.scope.dialect)) return;
    if (canBeReset(name, this.scope)) this.effects.scratch.add(name);
    else this.changeVariables(`it sets ${toText(name)}`, place);
  }

  private change(reason: string, place: Place): void {
    this.changeVariables(reason, place);
    this.effects.changesMore ||= !place.inSubshell;
  }

  private changeVariables(reason: string, place: Place): void {
    if (!place.inSubshell) this.effects.changesState ??= reason;
  }
}

function readsOnlyItsText({ suffix, args }: Command): boolean {
  const hasText = suffix.some((node) => node.type === "HereString" && !node.descriptor);
  return hasText && !args.some(({ text }) => /^-\w*u/.test(text));
}

/** Shells differ over a `return` with any other status. */
function isPlainExit({ name, args, prefix }: Command): boolean {
  const status = args.map(({ text }) => text).join(" ");
  return name?.text === "exit" && prefix.length === 0 && /^(?:1?\d?\d|\$\?|)$/.test(status);
}
