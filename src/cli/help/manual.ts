import { byTopic, type CommandInfo, type Option, spellOption } from "../../argv/usage.js";
import { optionsOfVerb, VERB_OPTIONS } from "../../jobs/options/table.js";
import { VERBS, type VerbName } from "../../verbs/table.js";
import { COMMANDS, describeCommand } from "../command-table.js";
import { FORMS, MODIFIERS, MODIFIERS_LEAD, PARAMETERS, REMARKS } from "./lambda.js";
import { sentence } from "./layout.js";
import { INTRODUCTION } from "./overview.js";
import { type Recipe, recipes } from "./recipes.js";
import { TOPIC_NAMES, topicRow } from "./topics.js";

const ENVIRONMENT: readonly [string, string][] = [
  ["FNSH_SHELL", "the shell that runs lambdas, unless --shell or init names one; bash by default, else sh"],
  ["FNSH_HINTS", "with 0, fnsh gives no hints about slips, and asks no question about one"],
  ["FNSH_NATIVE", "with 0, every lambda but the a forms runs in a real shell"],
  ["PAGER", "what shows a page of help that is taller than the terminal; less by default, and nothing if it is empty"],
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
    ...TOPIC_NAMES.map(topicRow).map(term),
    ".SH LAMBDAS",
    ...[FORMS, PARAMETERS].flatMap(({ lead, rows }) => [paragraph(lead), ...rows.map(term)]),
    paragraph(MODIFIERS_LEAD),
    ...MODIFIERS.map(([code, meaning, result]) => term([code, `${meaning}: ${result}`])),
    ...REMARKS.map(paragraph),
    ".SH VERBS",
    ...verbs.map((verb) => section(verb, { ...(describeCommand(verb) as CommandInfo), options: [] })),
    ".SH VERB OPTIONS",
    ...byTopic(verbOptions).flatMap(([topic, options]) => [`.SS ${roff(topic)}`, ...options.map(optionTerm)]),
    ".SH COMMANDS",
    ...Object.entries(COMMANDS).map(([name, info]) => section(name, info)),
    ".SH RECIPES",
    ...recipes().map(recipeSection),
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
    roff(sentence(summary)),
    ...(details ?? "")
      .split("\n")
      .filter(Boolean)
      .map((line) => `.br\n${roff(line)}`),
    ...options.map(optionTerm),
    example(examples),
  ].join("\n");
}

function recipeSection({ title, blocks }: Recipe): string {
  const body = blocks.map(({ isCode, text }) => (isCode ? example([text]) : paragraph(text)));
  return [`.SS ${roff(title)}`, ...body].join("\n");
}

function paragraph(text: string): string {
  return `.PP\n${roff(text)}`;
}

function example(lines: readonly string[]): string {
  return `.PP\n.RS 4\n${verbatim(lines)}\n.RE`;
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
