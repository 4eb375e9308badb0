import { byTopic, type CommandInfo, type Option, spellOption } from "../argv/usage.js";
import { optionsOfVerb, VERB_OPTIONS } from "../jobs/options/table.js";
import { VERBS, type VerbName } from "../verbs/table.js";
import { COMMANDS, describeCommand } from "./command-table.js";
import { INTRODUCTION } from "./help-text.js";

const LAMBDAS: readonly [string, string][] = [
  ["$1, $2, $@", "the parameters, which never split, glob or vanish, with or without quotes"],
  ["$1:r :e :h :t", "root, extension, head and tail; they can be chained"],
  ["$1:l :u :s/a/b/ :gs/a/b/", "lower case, upper case, and replacing the first or every a"],
  ["|a b| CODE", "names for the parameters"],
  ["size($1), mtime($1)", "in an a form: a file's bytes, and its last change in seconds since 1970"],
  ["$FNSH_INDEX, $FNSH_SLOT", "the item's number, and its worker's, both from 1"],
  ["$FNSH_KEY", "with --by, the key of the group"],
];

const ENVIRONMENT: readonly [string, string][] = [
  ["FNSH_SHELL", "the shell that runs lambdas, unless --shell or init names one; bash by default, else sh"],
  ["FNSH_HINTS", "with 0, fnsh gives no hints about slips, and asks no question about one"],
  ["FNSH_NATIVE", "with 0, every lambda but the a forms runs in a real shell"],
  ["TMPDIR", "where waiting output and an app shell's folder go"],
  ["XDG_STATE_HOME", "where rename keeps its journals, in fnsh/renames; ~/.local/state by default"],
];

/** The manual page, in roff. The build writes it to dist/fnsh.1. */
export function manualPage(version: string): string {
  const verbs = Object.keys(VERBS) as VerbName[];
  const verbOptions = VERB_OPTIONS.map((option): Option => {
    const owners = verbs.filter((verb) => optionsOfVerb(verb).includes(option));
    const others = verbs.filter((verb) => !owners.includes(verb));
    const note =
      others.length === 0
        ? ""
        : owners.length < others.length
          ? ` (${owners.join(", ")})`
          : ` (not ${others.join(", ")})`;
    const exceptions = Object.entries(option.summaries ?? {}).map(([verb, summary]) => `; for ${verb}: ${summary}`);
    return { ...option, summary: option.summary + note + exceptions.join("") };
  });
  return [
    `.TH FNSH 1 "" "fnsh ${version}" "User Commands"`,
    ".ad l",
    ".SH NAME",
    "fnsh \\- anonymous functions for every shell",
    ".SH SYNOPSIS",
    verbatim(["fnsh VERB [OPTION…] LAMBDA [ITEM…]", "fnsh COMMAND [ARG…]"]),
    ".SH DESCRIPTION",
    roff(INTRODUCTION),
    ...LAMBDAS.map(term),
    ".SH VERBS",
    ...verbs.map((verb) => section(verb, { ...(describeCommand(verb) as CommandInfo), options: [] })),
    ".SH VERB OPTIONS",
    ...byTopic(verbOptions).flatMap(([topic, options]) => [`.SS ${roff(topic)}`, ...options.map(optionTerm)]),
    ".SH COMMANDS",
    ...Object.entries(COMMANDS).map(([name, info]) => section(name, info)),
    ".SH ENVIRONMENT",
    ...ENVIRONMENT.map(term),
    ".SH EXIT STATUS",
    "For a verb, the last item's that was not 0. A usage error gives 2, a timeout 124, signal N 128+N, and a closed output 141.",
    "",
  ].join("\n");
}

function section(name: string, { summary, usage, details, options, examples }: CommandInfo): string {
  return [
    `.SS ${roff(`fnsh ${name} ${usage}`)}`,
    roff(`${summary[0].toUpperCase()}${summary.slice(1)}.`),
    ...(details ?? "")
      .split("\n")
      .filter(Boolean)
      .map((line) => `.br\n${roff(line)}`),
    ...options.map(optionTerm),
    `.PP\n.RS 4\n${verbatim(examples)}\n.RE`,
  ].join("\n");
}

function optionTerm(option: Option): string {
  return term([spellOption(option), option.summary]);
}

function term([name, meaning]: readonly [string, string]): string {
  return `.TP\n\\fB${roff(name)}\\fR\n${roff(meaning)}`;
}

function verbatim(lines: readonly string[]): string {
  return `.nf\n${roff(lines.join("\n"))}\n.fi`;
}

const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
  "…": "...",
};

/** Text that roff shows as it is, so that an example can be pasted. */
function roff(text: string): string {
  return text.replace(/[\\\-'"`~^…]/g, (character) => ESCAPES[character]).replace(/^\./gm, "\\&.");
}
