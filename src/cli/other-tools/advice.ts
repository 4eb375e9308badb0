import { UsageError } from "../../base/errors.js";
import { optionsOfVerb, VERB_OPTIONS } from "../../jobs/options/table.js";
import { VERBS, type VerbName } from "../../verbs/table.js";
import { UnknownOption } from "../options.js";
import { EQUIVALENTS, MISSING, WORDS } from "./table.js";

interface Advice {
  /** As the table has them: `-k`, `-P N`. */
  readonly spellings: readonly string[];
  readonly text: string;
}

const OURS: Advice[] = EQUIVALENTS.map(([to, xargs, parallel, , fnsh, also = []]) => ({
  spellings: [...codeIn(xargs), ...codeIn(parallel), ...also],
  text: howTo(to, fnsh),
}));

const NONE: Advice[] = MISSING.map(([option, instead, also = []]) => ({
  spellings: [...codeIn(option), ...also],
  text: instead.startsWith("none")
    ? plain(instead).replace("none", "fnsh has none")
    : `fnsh has none; instead: ${plain(instead)}`,
}));

const NAMED: Advice[] = WORDS.map(([words, to, fnsh, also = []]) => ({
  spellings: [...codeIn(words), ...also],
  text: fnsh.startsWith("none: ")
    ? `fnsh has nothing to ${to}; use ${plain(fnsh.slice("none: ".length))}`
    : howTo(to, fnsh),
}));

/** Spellings from the tools that do one verb's job. They come before those of xargs and parallel. */
const FOR_VERB: Partial<Record<VerbName, Advice[]>> = {
  // Perl's rename, zmv and mv.
  rename: [
    { spellings: ["-n", "-v", "--nono", "--no-act", "--verbose"], text: "to see the new names, use --dry-run" },
    { spellings: ["-i", "--interactive"], text: "to be asked first, use --ask" },
    { spellings: ["-f", "--force"], text: "rename never replaces a file" },
  ],
  sortby: [
    { spellings: ["-V", "--version-sort"], text: "to compare runs of digits as numbers, use --natural" },
    { spellings: ["-g", "--numeric-sort"], text: "to compare numbers, use sortbya" },
    { spellings: ["-k", "--key", "-t"], text: "the lambda is the key, as in --words '$2' or --fields , '$2'" },
    { spellings: ["-f", "--ignore-case"], text: "to ignore letter case, sort by '$1:l'" },
    { spellings: ["-u"], text: "to leave out repeats, pipe the result to fnsh uniqby" },
    { spellings: ["--desc", "--descending"], text: "to put the greatest key first, use -r" },
    { spellings: ["--human-numeric-sort"], text: "to sort sizes such as 4.0K, use sortbya --words" },
  ],
  uniqby: [
    { spellings: ["-c"], text: "to count the items for each key, use countby" },
    { spellings: ["-i", "--ignore-case"], text: "to ignore letter case, use the key '$1:l'" },
  ],
  countby: [{ spellings: ["--avg", "--average"], text: "for the average, use --mean" }],
};

/** The error, with what to write instead if the option is that of another verb or tool. */
export function adviseOnOption(error: UnknownOption, verb: VerbName): UsageError {
  const { spelling, rest } = error;
  const usual = FOR_VERB[verb]?.find(({ spellings }) => spellings.includes(spelling));
  if (usual) return new UnknownOption(spelling, rest, `; ${usual.text}`);
  const elsewhere = describeOtherVerbs(spelling, verb);
  // A long option of ours means the same everywhere, while a letter may have been meant as another tool's.
  const foreign = elsewhere && spelling.startsWith("--") ? [] : adviseOnCluster(spelling, rest, verb);
  const parts = elsewhere ? [...foreign, elsewhere] : foreign;
  return parts.length === 0 ? error : new UnknownOption(spelling, rest, `; ${parts.join("; ")}`);
}

/** What to write for another tool's name of a job, however that joins its words: `groupBy`, `group-by`. */
export function adviseOnCommand(word: string): string | undefined {
  if (word.startsWith("-")) return undefined;
  const joined = word.toLowerCase().replace(/[-_]/g, "");
  return NAMED.find(({ spellings }) => spellings.includes(joined))?.text;
}

export function adviseOnForeignOption(option: string): string | undefined {
  return lookUp(option)[0]?.text;
}

/** For `sortby -n '$1'`, where -n has taken the lambda for its value. */
export function adviseOnNumericSort(): UsageError {
  return new UsageError("-n puts N items in $@; to compare numbers, use sortbya");
}

export function adviseOnJobCount(count: string): UsageError {
  const lacks = /^0+$/.test(count) ? "fnsh always has a limit" : "fnsh takes a share of the cores as in -j 50%";
  return new UsageError(
    `-j expects a number above 0 or "auto", got "${count}"; ${lacks}, and -j auto runs one item for each core`,
  );
}

/** Goes on through the letters of a word such as `-rtP4`, as far as one that takes a value. */
function adviseOnCluster(spelling: string, rest: string, verb: VerbName): string[] {
  const parts: string[] = [];
  for (const option of new Set([spelling, ...[...rest].map((letter) => `-${letter}`)])) {
    const own = optionsOfVerb(verb).find(({ short }) => `-${short}` === option);
    if (own?.value) break;
    if (own) continue;
    const found = lookUp(option);
    if (found.length === 0) break;
    const text = found.map((advice) => advice.text).join("; ");
    parts.push(option === spelling ? text : `as for ${option}, ${text}`);
    if (found.some(({ spellings }) => spellings.some((known) => known.startsWith(`${option} `)))) break;
  }
  return parts;
}

function lookUp(option: string): Advice[] {
  const matches = ({ spellings }: Advice): boolean => spellings.some((known) => known.split(" ")[0] === option);
  return [NAMED, OURS, NONE].find((table) => table.some(matches))?.filter(matches) ?? [];
}

function describeOtherVerbs(spelling: string, verb: VerbName): string | undefined {
  const option = VERB_OPTIONS.find(
    ({ name, short }) => spelling === `--${name}` || (short && spelling === `-${short}`),
  );
  if (!option) return undefined;
  const verbs = (Object.keys(VERBS) as VerbName[]).filter((other) => optionsOfVerb(other).includes(option));
  const name = spelling.startsWith("--") ? spelling : `fnsh's own ${spelling} (--${option.name})`;
  return `${name} is not for ${verb}, only for ${verbs.join(", ")}`;
}

function howTo(job: string, fnsh: string): string {
  return fnsh === "the default" ? `to ${job} is the default` : `to ${job}, use ${plain(fnsh)}`;
}

function codeIn(cell: string): string[] {
  return cell.split("`").filter((_, at) => at % 2 === 1);
}

function plain(cell: string): string {
  return cell.replaceAll("`, `", " or ").replaceAll("`", "");
}
