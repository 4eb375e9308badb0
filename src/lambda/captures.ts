import type { ByteString } from "../base/bytes.js";
import { KEY, type Lambda } from "./lambda.js";
import type { Scope } from "./scope.js";

/** The names in a scope that a lambda can reach. */
export interface Captures {
  readonly functions: readonly string[];
  readonly aliases: readonly string[];
  readonly variables: readonly string[];
}

const EXPANDED_VARIABLE = /\$(?:\{(?:\([^)]{0,100}\))?)?[#!^=~+]*([A-Za-z_]\w*)/g;
/**
 * Where a variable is named with no `$`: arithmetic, subscripts, slices, tests, declarations and `+=`. Each search
 * stops at the last closing bracket, since every opening one after that would be followed to the end in vain.
 */
const NAMING_SYNTAX: readonly (readonly [pattern: RegExp, closing: string])[] = [
  [/\(\(.*?\)\)+/gs, "))"],
  [/(?<=[\w$])\[[^\]]*\]/g, "]"],
  [/\$\{[^{}:]*:[^-=+?}][^}]*\}/g, "}"],
  [/\b\w+(?=\s+-(?:eq|ne|lt|le|gt|ge)\s|\+=|\[)/g, ""],
  [/-(?:eq|ne|lt|le|gt|ge|v)\s+\w+|\b(?:let|declare|typeset|export|local\s+-n)\s[^\n;|&]*/g, ""],
];
const COMMAND_WORD = /[^\s;&|()<>'"`\\$={}]+/g;

/**
 * Follows names through the text of the lambda and of all that it reaches. Reading text and not trees also finds
 * what stands in a nested lambda, in a string for `eval`, and in syntax that only zsh has.
 */
export function findCaptures(lambda: Lambda, scope: Scope, extra: readonly string[] = []): Captures {
  const functions = new Set<string>();
  const aliases = new Set<string>();
  const variables = new Set<string>();
  const pending: ByteString[] = [lambda.original];
  // An `a` form may name a variable with no `$`, and the template for its operands then adds one.
  if (lambda.kind === "template") pending.push(lambda.source);

  const reachCommand = (name: string): void => {
    for (const [reached, definitions] of [
      [functions, scope.functions],
      [aliases, scope.aliases],
    ] as const) {
      const definition = definitions.get(name);
      if (definition === undefined || reached.has(name)) continue;
      reached.add(name);
      pending.push(definition);
    }
  };
  const reachVariable = (name: string): void => {
    const variable = scope.variables.get(name);
    if (!variable || variables.has(name)) return;
    variables.add(name);
    // A variable may hold the name of a function to call.
    if (variable.value !== undefined) reachCommand(variable.value.split(" ", 1)[0]);
    const referent = /^declare -n \w+="(\w+)/.exec(variable.declaration ?? "")?.[1];
    if (referent) reachVariable(referent);
  };

  for (const name of extra) {
    reachCommand(name);
    reachVariable(name);
  }
  for (let text = pending.pop(); text !== undefined; text = pending.pop()) {
    if (scope.functions.size + scope.aliases.size > 0)
      for (const word of text.match(COMMAND_WORD) ?? []) reachCommand(word);
    for (const [, name] of text.matchAll(EXPANDED_VARIABLE)) reachVariable(name);
    for (const [pattern, closing] of NAMING_SYNTAX) {
      const namings = text.slice(0, text.lastIndexOf(closing) + closing.length).match(pattern) ?? [];
      for (const name of namings.join(" ").match(/[A-Za-z_]\w*/g) ?? []) reachVariable(name);
    }
  }
  for (const name of lambda.names) variables.delete(name);
  if (lambda.hasKey) variables.delete(KEY);
  return { functions: [...functions], aliases: [...aliases], variables: [...variables] };
}
