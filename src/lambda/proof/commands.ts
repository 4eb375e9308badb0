import type { Command, CommandArgument, SyntaxNode } from "unbash";
import type { Scope } from "../scope.js";
import { commandWords, literalValue } from "../syntax.js";
import type { AssociativeArrays } from "./arrays.js";
import { applyBuiltin, type Call, type Kinds } from "./builtins.js";
import { ANYTHING, type Findings, namesInText } from "./findings.js";
import { isOneWord, named, originsOf, type Place, parametersOf } from "./words.js";

/** What reading a command needs of the walk over all the code. */
export interface Reader {
  readonly scope: Scope;
  readonly findings: Findings;
  readonly associative: AssociativeArrays;
  /** The functions and the uses of aliases that have been read. */
  readonly entered: Set<string>;
  /** `"$@"` in the lambda is one word. */
  readonly hasOneParameter: boolean;
  read(place: Place): void;
  isSureToRun(command: Command): boolean;
  callFunction(name: string, origins: readonly string[]): void;
  assign(variable: string, origins: readonly string[], place: Place): void;
  evaluateWords(words: readonly SyntaxNode[], construct: string, place: Place, takesWords?: boolean): void;
  giveUp(construct: string, place: Place): void;
}

/** Follows a command into its alias, its function and its builtin. */
export function readCommand(command: Command, place: Place, reader: Reader): void {
  let { name, words } = commandWords(command);
  // zsh runs functions and builtins that way too.
  while (name === "exec" && words.length > 0 && words[0].type === "Word")
    ({ name, words } = commandWords({ ...command, name: words[0], args: words.slice(1) }));
  if (name === undefined || name.startsWith("-")) {
    if (command.name) reader.giveUp("a command whose name is computed", place);
    return;
  }
  const alias = reader.scope.aliases.get(name);
  const aliasKey = `alias ${name} ${place.within} ${words.map((word) => word.text).join(" ")}`;
  if (alias !== undefined && !place.aliases?.includes(name) && !reader.entered.has(aliasKey)) {
    reader.entered.add(aliasKey);
    const source = `${alias} ${words.map((word) => place.source.slice(word.pos, word.end)).join(" ")}`;
    reader.read({ ...place, source, aliases: [...(place.aliases ?? []), name] });
  }
  if (!name.startsWith("__fnsh_"))
    reader.callFunction(
      name,
      words.flatMap((word) => originsOf(word, place)),
    );
  if (name === "eval" && words.some(({ text }) => text.includes("__fnsh_m"))) reader.giveUp("a modified list", place);
  if (name !== "exec") applyBuiltin(callOf(command, name, words, place, reader));
}

function callOf(command: Command, name: string, words: readonly CommandArgument[], place: Place, reader: Reader): Call {
  const construct = name === "__fnsh_main" ? "a lambda inside it" : `the builtin ${name}`;
  const { findings } = reader;
  return {
    name,
    words,
    dialect: reader.scope.dialect,
    isOneWord: (word) => isOneWord(word, reader.hasOneParameter && place.within === undefined),
    evaluates: (evaluated) => reader.evaluateWords(evaluated, construct, place),
    fills: (word) => {
      const text = typeof word === "string" ? word : word.type === "Word" ? literalValue(word) : undefined;
      if (text === undefined || text.includes("[")) reader.giveUp(construct, place);
      for (const variable of namesInText(text ?? "")) reader.assign(variable, [ANYTHING], place);
    },
    declares: (word, kinds) =>
      declare(
        word,
        { ...kinds, associative: kinds.associative && reader.isSureToRun(command) },
        construct,
        place,
        reader,
      ),
    setsParameters: (values) =>
      findings.assign(
        parametersOf(place.within),
        values.flatMap((word) => originsOf(word, place)),
        "",
      ),
    runsCode: () => {
      findings.assignsUnnamed = true;
    },
    isUnknown: () => reader.giveUp(construct, place),
  };
}

function declare(word: CommandArgument, kinds: Kinds, construct: string, place: Place, reader: Reader): void {
  const variable = word.type === "Assignment" ? word.name : /^["']?([A-Za-z_]\w*)(?:["']?$|\+?=)/.exec(word.text)?.[1];
  if (variable === undefined) {
    reader.findings.assignsUnnamed = true;
    reader.evaluateWords([word], construct, place, true);
    return;
  }
  if (kinds.numeric) reader.findings.numeric.add(variable);
  if (kinds.array) reader.findings.array.add(variable);
  reader.associative.declare(variable, kinds.associative, place);
  if (word.type === "Assignment" ? word.value.type === "ArrayValue" : !word.text.includes("=")) return;
  const origins = originsOf(word.type === "Word" ? word : word.value, place);
  reader.assign(variable, origins, place);
  // For an array, a value such as `($(command))` is parsed again.
  reader.findings.evaluate({
    construct: named(construct, place),
    origins,
    onlyIf: { variable, is: "array" },
    takesWords: true,
  });
}
