import type { CommandArgument } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { DYNAMIC_BUILTINS, STATEFUL_BUILTINS, VARIABLE_BUILTINS } from "../builtins.js";
import type { Dialect } from "../scope.js";
import { DECLARERS, declaresNumbers, INTEGER_COMPARISON } from "../shell/evaluated-words.js";
import { literalValue } from "../syntax.js";

export type Kinds = Record<"numeric" | "array" | "associative", boolean>;

/** One call of a builtin, and the ways to say what it does with its words. */
export interface Call {
  readonly name: string;
  readonly words: readonly CommandArgument[];
  readonly dialect: Dialect;
  isOneWord(word: CommandArgument): boolean;
  /** The shell evaluates these, as arithmetic or as names. */
  evaluates(words: readonly CommandArgument[]): void;
  /** The word names a variable that gets any text. */
  fills(word: CommandArgument | string): void;
  declares(word: CommandArgument, kinds: Kinds): void;
  setsParameters(words: readonly CommandArgument[]): void;
  runsCode(): void;
  /** Nothing can be shown about it. */
  isUnknown(): void;
}

type Rule = (call: Call) => void;

const rulesFor = (names: string | Iterable<string>, rule: Rule): Record<string, Rule> =>
  Object.fromEntries([...(typeof names === "string" ? names.split(/\s+/) : names)].map((name) => [name, rule]));

const takesOnlyText: Rule = () => {};

/** A later row replaces an earlier one, so a builtin is unknown until something has been shown about it. */
const RULES: Record<string, Rule> = {
  ...rulesFor([...STATEFUL_BUILTINS, ...VARIABLE_BUILTINS, ...DYNAMIC_BUILTINS], (call) => call.isUnknown()),
  ...rulesFor(
    "__fnsh_main compadd compset echoti foreach pcre_match strftime sysseek syswrite zcurses zselect zstat zsystem",
    (call) => call.isUnknown(),
  ),
  ...rulesFor("bg cd chdir dirs disown fg hash popd pushd rehash umask", takesOnlyText),
  ...rulesFor("break continue exit let return shift ulimit", (call) => call.evaluates(call.words)),
  unset: (call) => call.evaluates(call.words.filter(({ text }) => !/^-?\w+$/.test(text))),
  // These were asked to run text as code.
  ...rulesFor("eval source . trap compgen", (call) => call.runsCode()),
  ...rulesFor("setopt unsetopt shopt emulate", (call) => (call.words.every(isLiteral) ? undefined : call.isUnknown())),
  ...rulesFor("read mapfile readarray getopts", reads),
  ...rulesFor("test [", tests),
  ...rulesFor(DECLARERS, declares),
  sleep: (call) => call.evaluates(call.dialect === "ksh" ? call.words : []),
  wait: (call) => (call.words.some(({ text }) => /^-\w*p/.test(text)) ? call.isUnknown() : call.evaluates(call.words)),
  set: sets,
  print: prints,
  printf: formats,
};

/** Any other name is a program, or a builtin such as echo that takes only text. */
export function applyBuiltin(call: Call): void {
  if (Object.hasOwn(RULES, call.name)) RULES[call.name](call);
}

function literal(word: CommandArgument | undefined): ByteString | undefined {
  return word?.type === "Word" ? literalValue(word) : undefined;
}

function isLiteral(word: CommandArgument): boolean {
  return literal(word) !== undefined;
}

/** Whether no value can make an option of it. */
function startsPlainly(word: CommandArgument): boolean {
  return /^["']?[^-+"'$`\\*?[{~]/.test(word.text);
}

function reads(call: Call): void {
  const { name, words, dialect } = call;
  for (const variable of ["REPLY", "reply", "MAPFILE", "OPTARG"]) call.fills(variable);
  for (const [at, word] of words.entries()) {
    const isText = name === "read" && dialect === "bash" && /^-[ers]*[pd]$/.test(words[at - 1]?.text ?? "");
    if (isText && call.isOneWord(word)) continue;
    if (/^-\w*C/.test(word.text) && name !== "read") call.isUnknown();
    // A name may be attached to its option.
    if (/^-\w*a\w/.test(word.text)) call.fills(word.text.slice(word.text.indexOf("a") + 1));
    else if (!/^-\w*$/.test(word.text)) call.fills(word);
  }
}

function tests(call: Call): void {
  const { words, dialect } = call;
  const mayBe = (word: CommandArgument | undefined, operator: RegExp): boolean =>
    word !== undefined && operator.test(literal(word) ?? "-v -eq");
  const compares = (word?: CommandArgument): boolean =>
    dialect !== "bash" && dialect !== "zsh" && word !== undefined && INTEGER_COMPARISON.test(literal(word) ?? "-eq");
  call.evaluates(
    words.filter(
      (word, at) =>
        !call.isOneWord(word) ||
        mayBe(words[at - 1], /^-[vtR]\b/) ||
        compares(words[at - 1]) ||
        compares(words[at + 1]),
    ),
  );
}

function declares(call: Call): void {
  const { name, words } = call;
  const options = words.filter(({ text }) => /^[-+]/.test(text));
  if (!options.every(({ text }) => /^[-+][-aAEFghilprux]+$/.test(text))) call.isUnknown();
  const has = (option: RegExp): boolean => options.some(({ text }) => option.test(text));
  const kinds = { numeric: declaresNumbers(name, words), array: has(/^-\w*[aA]/), associative: has(/^-\w*A/) };
  for (const word of words) if (!options.includes(word)) call.declares(word, kinds);
}

function sets(call: Call): void {
  const end = call.words.findIndex(({ text }) => text === "--");
  const options = end < 0 ? call.words : call.words.slice(0, end);
  if (options.some(({ text }) => /^[-+]\w*A/.test(text))) call.isUnknown();
  // In zsh and ksh, one that turns out to be -A makes a name of the next.
  if (call.dialect !== "bash") call.evaluates(options.filter((word) => !isLiteral(word)));
  call.setsParameters(call.words);
}

function prints(call: Call): void {
  if (call.dialect === "bash") return;
  const options = call.words.findIndex(({ text }) => !/^-[lnNr]+$/.test(text));
  const next = call.words[options];
  if (!next || next.text === "--" || next.text === "-" || startsPlainly(next)) return;
  if (next.text.startsWith("-")) call.isUnknown();
  else call.evaluates(call.words.slice(options));
}

function formats(call: Call): void {
  const assigns = call.words[0]?.text === "-v";
  if (assigns && call.words[1]) call.fills(call.words[1]);
  const rest = call.words.slice(assigns ? 2 : 0);
  const hasEnd = rest[0]?.text === "--";
  const [format, ...values] = rest.slice(hasEnd ? 1 : 0);
  if (!format || (values.length === 0 && call.isOneWord(format))) return;
  if (format.text.startsWith("-")) call.isUnknown();
  const text = literal(format);
  if (text === undefined && !(call.dialect === "bash" && (hasEnd || startsPlainly(format))))
    call.evaluates([format, ...values]);
  else if (call.dialect !== "bash") call.evaluates(convertedAsNumbers(text ?? "", values, call));
}

/** zsh and ksh evaluate the value for any conversion but those of text. */
function convertedAsNumbers(
  format: ByteString,
  values: readonly CommandArgument[],
  call: Call,
): readonly CommandArgument[] {
  const directives = (format.match(/%[^a-zA-Z%]*[a-zA-Z%]/g) ?? []).filter((directive) => directive !== "%%");
  const isText = (directive: string): boolean => /^%[-+ #.\d]*[sbqc]$/.test(directive);
  if (directives.every(isText)) return [];
  const areInOrder = directives.every((directive) => /^%[-+ #.\d]*[a-zA-Z]$/.test(directive));
  if (!areInOrder || !values.every((value) => call.isOneWord(value))) return values;
  return values.filter((_, at) => !isText(directives[at % directives.length]));
}
