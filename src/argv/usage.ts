/** What the help, the completions and the manual say of a command. */
export interface CommandInfo {
  readonly summary: string;
  /** What follows the command's name. */
  readonly usage: string;
  readonly details?: string;
  readonly options: readonly Option[];
  /** Shell code, which may start with a comment. */
  readonly examples: readonly string[];
  /** What it takes as an operand besides the names of commands, for the completions of `help`. */
  readonly topics?: Readonly<Record<string, { readonly summary: string }>>;
}

/** One row of a command's options. The parser, the help, the completions and the manual all read these. */
export interface Option {
  readonly name: string;
  readonly short?: string;
  /** What its value is called. Without this it is a flag. */
  readonly value?: string;
  /** The values that the completions offer. */
  readonly choices?: readonly string[];
  readonly summary: string;
  /** The heading under which it is listed. */
  readonly topic?: string;
}

export const HELP_OPTION: Option = { name: "help", short: "h", summary: "show this help" };

/** Options under their headings, in the order given. */
export function byTopic(options: readonly Option[]): [topic: string, options: Option[]][] {
  const topics = new Set(options.map(({ topic }) => topic));
  return [...topics].map((topic) => [topic ?? "Options", options.filter((option) => option.topic === topic)]);
}

/** An option as help shows it: `-j, --jobs N`. */
export function spellOption({ name, short, value }: { name: string; short?: string; value?: string }): string {
  return `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`;
}

/** Pairs as two indented columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join("\n");
}
