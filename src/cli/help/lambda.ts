import { ESCAPE_NAMES, SIMPLE_MODIFIERS } from "../../lambda/modifier-syntax.js";
import { definitions, paragraphs } from "./layout.js";

interface Section {
  readonly lead: string;
  readonly rows: readonly (readonly [code: string, meaning: string])[];
}

export const FORMS: Section = {
  lead: "A lambda goes in single quotes. The verb's last letter picks its form:",
  rows: [
    ["each 'gzip -k $1'", "shell code; a test needs brackets: filter '[[ -s $1 ]]'"],
    ["map '$1:r.html'", "text to expand, for map, rename, sortby, uniqby, countby"],
    ["filterf 'test -f'", "f: a command, to which the parameters are appended"],
    ["mapa '$1 * 1.5'", "a: arithmetic, which has size($1) and mtime($1) for files"],
  ],
};

export const PARAMETERS: Section = {
  lead: "Parameters never split, glob or become code, so they need no quotes:",
  rows: [
    ["$1 $2 …", "the item, or its fields under --words, --csv or --fields"],
    ["|name size| CODE", "names for them; under --header or --json, columns or keys"],
    ["|size path...|", "the last name takes the rest of the record"],
    ["$@  $FNSH_KEY", "a group's items (-n, --batch, --by), and its key (--by)"],
    ["$FNSH_INDEX", "the item's number, from 1; $FNSH_SLOT is its worker's"],
  ],
};

export const SAMPLE = "src/Data.tar.gz";

const SAMPLE_RESULTS: Record<keyof typeof SIMPLE_MODIFIERS, string> = {
  r: "src/Data.tar",
  e: "gz",
  h: "src",
  t: "Data.tar.gz",
  l: "src/data.tar.gz",
  u: "SRC/DATA.TAR.GZ",
};

/** What each makes of the sample. A test holds the results to those of `fnsh map`. */
export const MODIFIERS: readonly (readonly [code: string, meaning: string, result: string])[] = [
  ...(Object.keys(SIMPLE_MODIFIERS) as (keyof typeof SIMPLE_MODIFIERS)[]).map(
    (letter) => [`$1:${letter}`, SIMPLE_MODIFIERS[letter], SAMPLE_RESULTS[letter]] as const,
  ),
  ["$1:s/a/o/", "first a", "src/Dota.tar.gz"],
  ["$1:gs/a/o/", "every a", "src/Doto.tor.gz"],
];

export const MODIFIERS_LEAD = `Modifiers can be chained, as in $1:t:r. From ${SAMPLE} they give:`;

export const REMARKS = [
  `Escapes quote a value for a format: \${1@${ESCAPE_NAMES[0]}}, @${ESCAPE_NAMES.slice(1).join(" @")}.`,
  'Export your own variables, and quote them: "$dest". Or see fnsh help init.',
];

/** `fnsh help lambda`. It fits a screen of 24 lines, with the prompt after it. */
export function lambdaHelp(): string {
  const width = Math.max(...[...FORMS.rows, ...PARAMETERS.rows].map(([code]) => code.length));
  const cells = MODIFIERS.map(([code, meaning, result]) => `  ${code.padEnd(11)}${meaning.padEnd(11)}${result}`);
  const pairs = cells.filter((_, at) => at % 2 === 0).map((left, row) => left.padEnd(40) + (cells[2 * row + 1] ?? ""));
  return paragraphs([
    ...[FORMS, PARAMETERS].map(({ lead, rows }) => `${lead}\n${definitions(rows, width)}`),
    [MODIFIERS_LEAD, ...pairs].join("\n"),
    [...REMARKS, "Whole jobs are in fnsh help recipes, and the manual is man fnsh."].join("\n"),
  ]);
}
