import { type CommandInfo, HELP_OPTION, type Option } from "../../../argv/usage.js";
import { VERB_COMMANDS } from "../../../verbs/table.js";

/**
 * Rows of `WORD:KIND:SUMMARY`, and the commands that have them. WORD is an option, `@first` or `@rest` for the
 * operands, or a command or topic in the rows of `fnsh` and `help`. KIND says what may be typed there: `@files`,
 * `@programs`, `@commands` (of fnsh), `@text`, or a list of choices. It is empty for a flag.
 */
export interface RowGroup {
  readonly commands: readonly string[];
  readonly rows: readonly string[];
}

/** Each row comes once, which keeps the text that every new shell reads small. */
export function completionTable(commands: ReadonlyMap<string, CommandInfo>, withSummaries: boolean): RowGroup[] {
  const owners = new Map<string, string[]>();
  const add = (command: string, [word, kind, summary = ""]: Row): void => {
    const row = `${word}:${kind}:${withSummaries ? summary : ""}`;
    owners.set(row, [...(owners.get(row) ?? []), command]);
  };
  for (const row of [...TOP_ROWS, ...rowsOfOption(HELP_OPTION)]) add("fnsh", row);
  for (const row of TEST_ROWS) add("TEST", row);
  for (const [command, info] of commands) {
    const verb = VERB_COMMANDS.get(command);
    const summary = verb && verb.name !== command ? `${verb.name}, with ${FORMS[verb.form]}` : info.summary;
    for (const owner of ["fnsh", "help"]) add(owner, [command, "", summary]);
    for (const [topic, about] of Object.entries(info.topics ?? {})) add(command, [topic, "", about.summary]);
    for (const row of [...info.options, HELP_OPTION].flatMap(rowsOfOption)) add(command, row);
    for (const row of rowsOfOperands(command, info)) add(command, row);
  }
  const groups = new Map<string, { commands: string[]; rows: string[] }>();
  for (const [row, names] of owners) {
    const group = groups.get(`${names}`) ?? { commands: names, rows: [] };
    group.rows.push(row);
    groups.set(`${names}`, group);
  }
  return [...groups.values()];
}

type Row = readonly [word: string, kind: string, summary?: string];

const FORMS: Record<string, string> = { command: "a command", arithmetic: "arithmetic" };

const TOP_ROWS: Row[] = [["--version", "", "show the version"]];

const TEST_ROWS: Row[] = [
  ["@first", "@programs"],
  ["@rest", "@files"],
];

/** By what the usage calls a value. */
const KINDS: readonly (readonly [RegExp, string])[] = [
  [/\b(FILE|FOLDER|PATH|ITEM|ARG)\b/, "@files"],
  [/\b(COMMAND|CMD)\b/, "@programs"],
];

function kindOf(placeholder: string): string {
  if (/^[a-z]+(\|[a-z]+)+$/.test(placeholder)) return placeholder.replaceAll("|", " ");
  return KINDS.find(([pattern]) => pattern.test(placeholder))?.[1] ?? "@text";
}

function rowsOfOption({ name, short, value, choices, summary }: Option): Row[] {
  const kind = choices?.join(" ") ?? (value ? kindOf(value) : "");
  return [`--${name}`, ...(short ? [`-${short}`] : [])].map((spelling) => [spelling, kind, summary]);
}

function rowsOfOperands(command: string, { usage, options }: CommandInfo): Row[] {
  if (command === "help") return [["@first", "@commands"]];
  const operands = usage.replace(/^(\[-[^\]]*\]\u2026? ?|\[OPTION\u2026\] ?|RULE\u2026 ?)*/, "").split(" ");
  const last = operands.at(-1) as string;
  const first = VERB_COMMANDS.get(command)?.form === "command" ? "@programs" : kindOf(operands[0]);
  const repeated = last.includes("…") ? kindOf(last) : "@text";
  return [
    ["@first", first],
    ["@rest", operands.includes("[OPTION…]") ? options.map(({ name }) => `--${name}`).join(" ") : repeated],
  ];
}
