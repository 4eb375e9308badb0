import type { CommandInfo } from "../argv/usage.js";
import { optionsOfVerb } from "../jobs/options/table.js";
import { VERB_COMMANDS, VERBS, type Verb, type VerbName } from "../verbs/table.js";
import { TOPICS } from "./help/topics.js";
import { VERB_HELP } from "./help/verbs.js";

const APPLICATION_OPTIONS = [
  { name: "shell", value: "NAME", summary: "the shell to start, before $APP_SHELL, $SHELL and sh" },
  { name: "name", value: "NAME", summary: "what to call the application" },
  { name: "openapi", value: "FILE", summary: "serve the REST API that this file or URL describes" },
  { name: "mcp", value: "COMMAND", summary: "serve the tools of the MCP server that this starts, or at this URL" },
  { name: "credentials", value: "FILE", summary: "with either: read credentials from this file" },
  { name: "timeout", value: "TIME", summary: "with either: give up on a silent server after this long" },
  { name: "header", value: "LINE", summary: "with --mcp URL: send 'NAME: VALUE', or each line of @FILE" },
  { name: "base-url", value: "URL", summary: "with --openapi: send the requests here" },
  { name: "follow-refs", summary: "with --openapi: follow references to other hosts and to files" },
  { name: "pipes", value: "PROGRAM", summary: "serve a program that reads $COMMANDS and writes $RESPONSES" },
  { name: "commands", value: "A,B,C", summary: "with --pipes: the names of its commands" },
] as const;

/** The commands that are not verbs. */
export const COMMANDS = {
  report: {
    summary: "show how a run with --log stands, or list its failed items",
    usage: "[--failed [-0]] FILE",
    details:
      "It shows counts, failures by status, the slowest items, and a chart of items over time.\nFILE is the log, which may still be growing, or - for stdin.",
    options: [
      { name: "failed", summary: "print the items that have not succeeded, as a list for another run" },
      { name: "null", short: "0", summary: "with --failed: end each item with NUL" },
    ],
    examples: ["fnsh each --log jobs.log 'test -d $1' / /none; fnsh report jobs.log", "fnsh report --failed jobs.log"],
  },
  quote: {
    summary: "print a line that gives back exactly these words",
    usage: "[--for TARGET]… [--] ARG…",
    details: "Targets: sh, bash, zsh, ksh, fish, tcsh, make, windows, cmd, bat, powershell.",
    options: [
      {
        name: "for",
        value: "TARGET",
        choices: ["sh", "bash", "zsh", "ksh", "fish", "tcsh", "make", "windows", "cmd", "bat", "powershell"],
        summary: "who reads the line (sh); each further one quotes the line so far as a word",
      },
    ],
    examples: ["fnsh quote -- touch 'a file' ''", "fnsh quote --for sh --for sh -- ls 'My Files'"],
  },
  split: {
    summary: "print the words of a quoted string, or of stdin; nothing is expanded or run",
    usage: "[OPTION…] [STRING]",
    options: [
      { name: "null", short: "0", summary: "end each word with NUL" },
      { name: "json", summary: "print a JSON array" },
      { name: "into", value: "NAME", summary: "put the words in an array (needs init)" },
    ],
    examples: [`fnsh split 'one "two three" $(four)'`],
  },
  args: {
    summary: "show the arguments, with invisible characters spelled out",
    usage: "[ARG…]",
    options: [],
    examples: ["fnsh args 'a b' '' *"],
  },
  trace: {
    summary: "print a command, ready to paste, on stderr and run it",
    usage: "[--log FILE] COMMAND [ARG…]",
    options: [
      {
        name: "log",
        value: "FILE",
        summary: "add a JSON line with the words, folder, times, status and first lines of output",
      },
    ],
    examples: ["fnsh trace --log trace.jsonl touch 'a file'"],
  },
  rewrite: {
    summary: "run a command with changed arguments",
    usage: "RULE… COMMAND [ARG…]",
    options: [
      { name: "rename", value: "OLD=NEW", summary: "replace the word OLD, up to a --" },
      { name: "before-each", value: "WORD", summary: "put WORD before each argument" },
      { name: "prefix", value: "TEXT", summary: "start each argument with TEXT" },
      { name: "last-option", value: "WORD", summary: "add WORD at the end, or before a --" },
      { name: "flags-first", summary: "move the words that start with a dash to the front" },
      { name: "print", summary: "show the command, and do not run it" },
    ],
    examples: ["fnsh rewrite --print --rename -f=--format tool -f json", "fnsh rewrite --prefix type- mkdir avi dvd"],
  },
  replay: {
    summary: "run the words that quote stored, without eval",
    usage: "FILE [ARG…]",
    options: [],
    examples: ["fnsh quote -- echo 'a  b' > saved; fnsh replay saved more"],
  },
  tilde: {
    summary: "expand ~, ~user, ~+ and ~-, and nothing else",
    usage: "[-0] PATH…",
    options: [{ name: "null", short: "0", summary: "end each path with NUL" }],
    examples: ["fnsh tilde '~/My Files'"],
  },
  calc: {
    summary: "print the value of an arithmetic expression; alone, a prompt",
    usage: "[OPTION…] [EXPR…]",
    details: "Without EXPR, each line of stdin is an expression. Variables persist, and z is the last result.",
    options: [
      { name: "float", summary: "divide integers exactly" },
      { name: "base", value: "N", summary: "print in this base, from 2 to 36" },
    ],
    examples: ["fnsh calc '2**100'", "fnsh calc --float 9/5", "fnsh calc --base 16 255"],
  },
  init: {
    summary: "print the code that makes fnsh part of your shell",
    usage: "bash|zsh|fish [OPTION…] | --check",
    details: "It gives short names, completions, and lambdas that see your functions and variables.",
    options: [
      { name: "calc", summary: "put the calculator at the prompt" },
      { name: "autoload", summary: "load a project's signed .fnsh.sh on entering it" },
      { name: "check", summary: "list the names that init left out in this shell, and what has them" },
    ],
    examples: ['# In ~/.bashrc\neval "$(fnsh init bash)"'],
  },
  closure: {
    summary: "define a function with today's values of its variables (needs init)",
    usage: "NAME LAMBDA [ARG…]",
    details: "The ARGs are bound as its first parameters.",
    options: [],
    examples: [`eval "$(fnsh init bash)"\nn=2; closure scale 'echo $(($1 * n))'; scale 21`],
  },
  functions: {
    summary: "list the shell's functions by name (needs init)",
    usage: "[-l] [GLOB…]",
    options: [{ name: "long", short: "l", summary: "add the file and line of each" }],
    examples: [`eval "$(fnsh init bash)"; fnsh functions 'map*'`],
  },
  trust: {
    summary: "name the GnuPG keys whose project files load, or list them",
    usage: "[--remove] [FINGERPRINT…]",
    options: [
      { name: "list", summary: "print the trusted fingerprints, as with no argument" },
      { name: "remove", summary: "stop trusting these keys" },
    ],
    examples: ["fnsh trust --list"],
  },
  sign: {
    summary: "sign a project's .fnsh.sh with GnuPG",
    usage: "[--key KEY] [FILE|FOLDER]",
    options: [{ name: "key", value: "KEY", summary: "sign with this key, not GnuPG's default one" }],
    examples: ["fnsh sign", "fnsh sign --key me@example.org ~/project"],
  },
  verify: {
    summary: "say whether a project's .fnsh.sh would load, or why not",
    usage: "[--print] [FILE|FOLDER]",
    options: [{ name: "print", summary: "print the bytes that were verified" }],
    examples: ["fnsh verify ~/project"],
  },
  shell: {
    summary: "start your shell, with an application's commands in it",
    usage: "[OPTION…] MODULE | --openapi FILE|URL | --mcp COMMAND|URL | --pipes PROGRAM",
    options: [
      { name: "command", short: "c", value: "COMMAND", summary: "run this in the shell, and exit" },
      { name: "attach", value: "NAME", summary: "use the application that is served under this name" },
      ...APPLICATION_OPTIONS,
    ],
    examples: [
      `fnsh shell --name demo --commands hi -c 'hi there' --pipes \\\n  'while read -r line <$COMMANDS; do echo "got $line" >$RESPONSES; done'`,
    ],
  },
  serve: {
    summary: "start an application in the background, and print the folder of its commands",
    usage: "[OPTION…] MODULE | --openapi FILE|URL | --mcp COMMAND|URL | --pipes PROGRAM",
    options: [
      { name: "list", summary: "list the applications that are served" },
      { name: "stop", value: "NAME", summary: "stop this one" },
      { name: "idle", value: "TIME", summary: "stop it when it has not been used for this long" },
      ...APPLICATION_OPTIONS,
    ],
    examples: ["fnsh serve --list"],
  },
  help: {
    summary: "show examples and options, the language of lambdas, or recipes",
    usage: "[COMMAND | lambda | recipes [WORD…] | commands]",
    details:
      "With WORDs, it shows only the recipes that hold them. A page that is taller than the terminal goes to $PAGER, or to less.",
    options: [],
    topics: TOPICS,
    examples: ["fnsh help map", "fnsh help lambda", "fnsh help recipes csv"],
  },
} as const satisfies Record<string, CommandInfo>;

export type CommandName = keyof typeof COMMANDS;

export function commandNames(): string[] {
  return [...VERB_COMMANDS.keys(), ...Object.keys(COMMANDS)];
}

export function describeAllCommands(): Map<string, CommandInfo> {
  return new Map(commandNames().map((name) => [name, describeCommand(name) as CommandInfo]));
}

export function describeCommand(command: string): CommandInfo | undefined {
  const verb = VERB_COMMANDS.get(command)?.name;
  if (verb) return describeVerb(verb);
  return Object.hasOwn(COMMANDS, command) ? COMMANDS[command as CommandName] : undefined;
}

function describeVerb(name: VerbName): CommandInfo {
  const { summary, plain, onlyRuns, folds }: Verb = VERBS[name];
  const { details, examples } = VERB_HELP[name];
  const forms = [
    [name, plain === "code" ? "LAMBDA is shell code" : "LAMBDA is a template, expanded as a here-document is"],
    [`${name}f`, "LAMBDA is a command, to which the parameters are appended"],
    ...(onlyRuns ? [] : [[`${name}a`, "LAMBDA is arithmetic"]]),
  ];
  return {
    summary,
    usage: `[OPTION…] LAMBDA ${folds ? "INIT " : ""}[ITEM…]`,
    details: [
      ...(details ? [details, ""] : []),
      ...forms.map(([command, meaning]) => `${command.padEnd(name.length + 3)}${meaning}`),
    ].join("\n"),
    options: optionsOfVerb(name).map((option) => ({ ...option, summary: option.summaries?.[name] ?? option.summary })),
    examples: examples.map(([purpose, command]) => `# ${purpose}\n${command}`),
  };
}
