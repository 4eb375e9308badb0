import { isKey, isNamedParameter } from "../../lambda.js";
import { SPECIAL_CAPITALS } from "../../special-variables.js";
import { isPositional } from "../../syntax.js";
import { compute, literal, number, range, type Scalar, type Slot, STATUS, type Text } from "../ir.js";
import { type Context, type Frame, refuse } from "./context.js";

/** A shell keeps these up to date or gives them a meaning, whatever it inherits. */
const MAINTAINED = new RegExp(
  "^(?:_.*|(?:BASH|ZSH|KSH|FNSH_|COMP_|EPOCH|HIST|OPT|PS\\d|RPS|R?PROMPT|TRY_|TTY).*|S?RANDOM|(?:OLD)?PWD|SECONDS|LINENO|" +
    "SHLVL|PPID|E?[UG]ID|GROUPS|IFS|FUNCNAME|PIPESTATUS|DIRSTACK|COLUMNS|LINES|ERRNO|ARGC|MATCH|MBEGIN|MEND|REPLY|" +
    "USERNAME|LOGNAME|HOST(?:NAME|TYPE)?|(?:OS|MACH|CPU)TYPE|VENDOR|ENV|[CFM]?PATH|CDPATH)$",
);

const ZSH_SPECIAL = new RegExp(
  "^(?:argv|status|pipestatus|(?:cd|f|mail|man|module_)?path|fignore|psvar|prompt|watch|signals|histchars|match|" +
    "mbegin|mend|reply|options|commands|(?:dis_)?(?:functions(?:_source)?|[gs]?aliases|builtins|reswords|patchars)|" +
    "modules|parameters|dirstack|history(?:words)?|job(?:dirs|states|texts)|(?:named|user)dirs|usergroups|" +
    "func(?:stack|(?:file|source)?trace)|term(?:cap|info)|widgets|keymaps|(?:zsh|zle)_.*)$",
);

export interface Reading {
  readonly text: Text;
  /** It is a parameter of the lambda, which stays whole and is decimal in arithmetic. */
  readonly isParameter?: boolean;
  /** The code itself has assigned it. */
  readonly isAssigned?: boolean;
}

export function readVariable(name: string, context: Context): Reading {
  const { lambda, progress, call } = context;
  if (/^[1-9]\d{0,8}$/.test(name)) {
    if (call) return { text: call.args[Number(name) - 1] ?? literal("") };
    return { text: { kind: "parameter", position: Number(name) }, isParameter: true };
  }
  if (name === "#") {
    if (hasMany(context)) return { text: { kind: "decimal", value: compute("parameterCount") } };
    return { text: literal(`${allParameters(context).length}`) };
  }
  if (name === "?") {
    if (!progress.knowsStatus) refuse("it reads $? where shells differ");
    progress.statusReads++;
    return { text: { kind: "decimal", value: STATUS } };
  }
  const position = name === "_" ? 0 : lambda.names.indexOf(name) + 1;
  const isParameter = position > 0 && !call;
  const slot = findSlot(name, context.frame);
  if (slot) return { text: slot, isParameter, isAssigned: true };
  const array = findSlot(arrayKey(name), context.frame);
  if (array && context.scope.dialect !== "bash") refuse(`it reads $${name}`);
  if (array) return { text: range("element", array, number(0)), isParameter, isAssigned: true };
  if (position > 0) return { text: { kind: "parameter", position }, isParameter };
  if (isKey(name, lambda)) return { text: range("itemText"), isParameter: !call };
  if (name === "FNSH_INDEX") return { text: { kind: "decimal", value: compute("itemIndex") }, isParameter };
  return { text: literal(constantValue(name, context)), isParameter };
}

export function hasMany({ call, parameterCount }: Context): boolean {
  return !call && parameterCount === "many";
}

/** The words of `$@`, where their number is known. */
export function allParameters({ call, progress, parameterCount }: Context): readonly Text[] {
  if (call) return call.args;
  if (parameterCount === "many") refuse("it needs the number of its parameters");
  progress.usesCount = true;
  return Array.from({ length: parameterCount }, (_, before) => ({ kind: "parameter", position: before + 1 }));
}

export function isSet(name: string, context: Context): Scalar {
  if (isPositional(name)) return number(Number(Number(name) <= allParameters(context).length));
  const isKnown = isSurelyUnset(name, context) || isKey(name, context.lambda) || context.scope.variables.has(name);
  const isAssigned = findSlot(name, context.frame) ?? findSlot(arrayKey(name), context.frame);
  if (!isKnown || isAssigned) refuse(`it asks whether $${name} is set`);
  return number(Number(isNamedParameter(name, context.lambda) || context.scope.variables.has(name)));
}

export function slotToAssign(name: string, context: Context): Slot {
  checkAssignable(name, context);
  if (!context.scope.variables.has(name) && !isNamedParameter(name, context.lambda)) return slotFor(name, context);
  return slotFor(name, context, (frame) => readVariable(name, { ...context, frame }).text);
}

/** The slot that an assignment changes. A subshell gets a copy of its own. */
export function slotFor(
  key: string,
  context: Context,
  firstValue = (frame: Frame): Text => findSlot(key, frame) ?? literal(""),
): Slot {
  let { frame } = context;
  while (!frame.variables.has(key) && frame.kind === "function" && frame.parent) frame = frame.parent;
  const slot = frame.variables.get(key) ?? { kind: "slot" };
  if (!frame.variables.has(key)) frame.block.steps.push({ kind: "assign", slot, text: firstValue(frame) });
  slot.known = undefined;
  frame.variables.set(key, slot);
  return slot;
}

/** What a frame keeps an array under. */
export function arrayKey(name: string): string {
  return `${name}[]`;
}

export function checkAssignable(name: string, context: Context): void {
  const variable = context.scope.variables.get(name);
  const isArray = findSlot(arrayKey(name), context.frame) !== undefined;
  if (isArray || !isOrdinary(name, context) || (variable && variable.value === undefined)) refuse(`it assigns ${name}`);
}

export function findSlot(name: string, frame: Frame | undefined): Slot | undefined {
  return frame && (frame.variables.get(name) ?? findSlot(name, frame.parent));
}

function constantValue(name: string, context: Context): string {
  const variable = context.scope.variables.get(name);
  if (!variable && isSurelyUnset(name, context)) return "";
  // PATH has a meaning, but a shell leaves its value alone.
  const isStable = name === "PATH" || (/^[A-Za-z]/.test(name) && !isSpecial(name, context));
  return (isStable ? variable?.value : undefined) ?? refuse(`it reads $${name}`);
}

/** No shell sets this name by itself or is steered by it. */
function isOrdinary(name: string, context: Context): boolean {
  return /^[A-Za-z]\w*$/.test(name) && !SPECIAL_CAPITALS.test(name) && !isSpecial(name, context);
}

/** For a name that the scope lacks. One in capitals may yet come from a shell's start-up files. */
function isSurelyUnset(name: string, context: Context): boolean {
  return isOrdinary(name, context) && /[a-z]|^[A-Z]\d*$/.test(name);
}

function isSpecial(name: string, { scope }: Context): boolean {
  return MAINTAINED.test(name) || (scope.dialect === "zsh" && ZSH_SPECIAL.test(name));
}
