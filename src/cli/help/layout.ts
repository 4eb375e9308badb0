/** The width of the usual terminal. */
const WIDTH = 80;

/** Breaks each line at blanks so that it fits, with `indent` blanks before all but the first. */
export function wrap(text: string, indent = 0): string {
  const line = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?= |$)|\\S+|^$`, "gm");
  return (text.match(line) ?? []).join(`\n${" ".repeat(indent)}`);
}

/** Pairs as two indented columns, of which the second wraps. `width` lines several lists up. */
export function definitions(
  rows: readonly (readonly [term: string, meaning: string])[],
  width = Math.max(...rows.map(([term]) => term.length)),
): string {
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${wrap(meaning, width + 4)}`).join("\n");
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

export function paragraphs(texts: readonly (string | false | undefined)[]): string {
  return `${texts.filter(Boolean).join("\n\n")}\n`;
}
