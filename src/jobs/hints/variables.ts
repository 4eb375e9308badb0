import { didYouMean } from "../../argv/suggest.js";
import type { Assignment, Read } from "../../lambda/analysis/facts.js";
import { isNamedParameter } from "../../lambda/lambda.js";
import { isShellsOwn } from "../../lambda/special-variables.js";
import { mayUseItem } from "./parameters.js";
import { type Hint, namesPick, type Use } from "./use.js";

/** By custom these are empty unless someone sets them. */
const OPTIONAL = /(?:FLAGS|OPTS|OPTIONS|ARGS|LIBS|PATH|DESTDIR|SUDO|DRY_?RUN|DEBUG|VERBOSE)$/;

/** A variable that is read, has no default, and is set nowhere. */
export function unsetVariable(use: Use): Hint | undefined {
  const { verb, form, facts, scope } = use;
  // A new name with such a variable is refused, in words of its own.
  if (verb === "rename" && form === "template") return undefined;
  const read = readsFromOutside(use).find(({ name }) => !scope.variables.has(name));
  if (!read) return undefined;
  const { name } = read;
  const inPath = new RegExp(`\\$\\{?${name}["}]*/|/"?\\$\\{?${name}\\b`);
  const isHarmful = facts.effectWords.some(({ word }) => inPath.test(word.text));
  return {
    text: `$${name} is not set here: ${adviceFor(name, use)}`,
    harm: isHarmful ? `a path will lack its $${name}` : undefined,
  };
}

/** The reads that are right only if the caller has set the variable. */
export function readsFromOutside(use: Use): Read[] {
  const { lambda, facts, scope, form, hasCaller, description } = use;
  if (facts.assignsUnnamed || facts.isDynamic || scope.variables.has("BASH_ENV")) return [];
  const isRemote = Boolean(description?.placement.launchers.length);
  const assigned = new Set(facts.assignments.map(({ name }) => name));
  const defaulted = new Set(facts.reads.flatMap(({ name, hasDefault }) => (hasDefault ? name : [])));
  const isMeant = (name: string): boolean => {
    const test = facts.tested.get(name);
    // A name in capitals is a setting, which may be off, or be set on the far side.
    if (!/[a-z]/.test(name)) return isRemote || test !== undefined || OPTIONAL.test(name) || defaulted.has(name);
    return !namesPick(use) && (test === "emptiness" || defaulted.has(name));
  };
  return facts.reads.flatMap((read) => {
    const name = lambda.modified.get(read.name)?.parameter ?? read.name;
    // Under init a function sees what it always sees, and may be anyone's.
    if (!/^(?!__fnsh_)[A-Za-z_]\w{0,200}$/.test(name) || read.hasDefault || (hasCaller && !read.place.isOwn)) return [];
    if (assigned.has(name) || isNamedParameter(name, lambda) || isShellsOwn(name) || isMeant(name)) return [];
    return form === "arithmetic" && new RegExp(`\\b${name}\\s*=(?!=)`).test(lambda.original) ? [] : { ...read, name };
  });
}

function adviceFor(name: string, use: Use): string {
  const { names } = use.lambda;
  const start = names.find((known) => name.startsWith(`${known}_`));
  if (start) return `for $${start} and more text, write \${${start}}${name.slice(start.length)}`;
  const withName = `|${[...names, name].join(" ")}|`;
  const near = name.length > 3 ? didYouMean(name, names) : "";
  if (near) return `it is none of the lambda's names${near}`;
  const setting = use.hasCaller ? "set it" : 'export it, or load "fnsh init"';
  if (namesPick(use)) return `for a column or key, start the lambda with ${withName}; for a variable, ${setting}`;
  if (!mayUseItem(use)) return `the item is $1, unless the lambda starts with ${withName}; for a variable, ${setting}`;
  return `${setting}, or write \${${name}-} if it may be empty`;
}

/** `n=$((n+1))`, where each item starts from the same `n`. */
export function lostCounter(use: Use): Hint | undefined {
  const { lambda, facts, keepsAssignments } = use;
  if (keepsAssignments) return undefined;
  const seen = new Set<string>();
  const { name } =
    facts.assignments.find((assignment) => {
      const isFirst = seen.size < seen.add(assignment.name).size;
      return isFirst && !isNamedParameter(assignment.name, lambda) && gathers(assignment, use);
    }) ?? {};
  if (name === undefined) return undefined;
  const isRead = new RegExp(`\\b${name}\\b`);
  const isHarmful = facts.effectWords.some(({ word }) => word.text.includes("$") && isRead.test(word.text));
  return {
    text: `every item starts with the same ${name}, since assignments end with the item here: to number items use $FNSH_INDEX, and to gather a value, fold`,
    harm: isHarmful ? `every item will get the same ${name}, and so perhaps the same file` : undefined,
  };
}

/** Whether the first assignment to a variable makes sense only if it lasts. `port=$((port + $1))` and `dir=$dir/$1` need not. */
function gathers({ name, update, place }: Assignment, { facts, scope, hasCaller }: Use): boolean {
  if (
    !update ||
    place.loops > 0 ||
    !facts.assigned.has(name) ||
    (hasCaller && place.within !== undefined && !scope.variables.has(name))
  )
    return false;
  const variable = scope.variables.get(name);
  if (update === "step" || (update === "sum" && !Number(variable?.value ?? 0))) return true;
  // A program may read an exported one.
  const isExported = variable !== undefined && /^$|^\w+ -\w*x/.test(variable.declaration ?? "");
  const ownReads = Number(!place.source.includes(`${name}+=`));
  return (
    /[a-z]/.test(name) &&
    !isShellsOwn(name) &&
    !isExported &&
    facts.reads.filter((read) => read.name === name).length <= ownReads
  );
}
