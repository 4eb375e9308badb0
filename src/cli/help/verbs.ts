import type { OptionName } from "../../jobs/options/table.js";
import type { VerbName } from "../../verbs/table.js";

interface VerbHelp {
  /** The commonest job first. test/docs/help.test.ts runs each, in a folder that has the files that they name. */
  readonly examples: readonly (readonly [purpose: string, command: string])[];
  /** The options that most people need, in the order in which they are shown. */
  readonly common: readonly OptionName[];
  readonly details?: string;
}

/** What only the help says of each verb. It is apart from the table of verbs, which every run has to load. */
export const VERB_HELP: Record<VerbName, VerbHelp> = {
  map: {
    examples: [
      ["Change the extension", "fnsh map '$1:r.class' a.scala b.scala"],
      ["Pick columns by name", "fnsh map --csv --header --from sales.csv '|region qty| $region: $qty'"],
      ["Print what a command prints", "fnsh map '$1 has $(wc -l < $1) lines' *.log"],
      ["Calculate", "seq 3 | fnsh mapa '$1 ** 2'"],
    ],
    common: ["from", "words", "csv", "header", "json", "by", "jobs"],
  },
  each: {
    examples: [
      ["Run a command for each file, on every core", "fnsh each -j auto 'gzip -k $1' *.log"],
      ["Make a file, $2, from each, unless it is up to date", "fnsh each --writes 'sorted/$1' 'sort $1 > $2' *.txt"],
      ["Run a command for each row", "fnsh each --csv --header --from sales.csv '|region| mkdir -p $region'"],
      ["Append each line of stdin to a command", "find . -name '*.log' | fnsh eachf 'wc -l'"],
    ],
    common: ["jobs", "dry-run", "from", "writes", "batch", "retries", "log"],
  },
  filter: {
    examples: [
      ["The files that are not empty", "fnsh filter '[[ -s $1 ]]' *"],
      ["The files that do not hold a word", "fnsh filterf -v 'grep -q ERROR' *.log"],
      ["The files of over a megabyte", "find . -type f | fnsh filtera 'size($1) > 1M'"],
      ["Rows, by a column", "fnsh filtera --csv --header --from sales.csv '|qty| $qty > 1'"],
    ],
    common: ["invert", "from", "words", "csv", "header", "keep-header", "json"],
  },
  fold: {
    examples: [
      ["Add up numbers, from 0", "seq 100 | fnsh folda '$1 + $2' 0"],
      ["Add up a column", "fnsh folda --csv --header --from sales.csv '|sum qty| $sum + $qty' 0"],
      ["In shell code, the next accumulator is what it prints", "fnsh fold '|all next| echo $all/$next' . a b"],
    ],
    common: ["from", "words", "csv", "header", "json"],
  },
  scan: {
    examples: [["A running total", "fnsh scana '$1 + $2' 0 1 2 3"]],
    common: ["from", "words", "csv", "header"],
  },
  foldr: {
    examples: [["Nest the items, the last one deepest", "fnsh foldr 'echo \"($1 $2)\"' end a b"]],
    common: ["from"],
  },
  first: {
    examples: [["The first file that can be read", "fnsh firstf 'test -r' ~/.profile /etc/profile"]],
    common: ["from", "jobs", "timeout"],
  },
  any: {
    examples: [["Is any number over 90?", "fnsh anya '$1 > 90' 12 97 && echo full"]],
    common: ["from", "jobs", "timeout"],
  },
  all: {
    examples: [["Are these all installed?", "fnsh all 'command -v $1 >/dev/null' sed awk && echo ready"]],
    common: ["from", "jobs", "timeout"],
  },
  takewhile: {
    examples: [["The numbers before the first that is 3 or more", "seq 9 | fnsh takewhilea '$1 < 3'"]],
    common: ["from", "words"],
  },
  dropwhile: {
    examples: [["Leave out the leading options", "fnsh dropwhile '[[ $1 == -* ]]' -- -a -b file -c"]],
    common: ["from", "words"],
  },
  sortby: {
    examples: [
      ["By extension: sortby compares text", "fnsh sortby '$1:e' *"],
      ["The biggest file first: sortbya compares numbers", "fnsh sortbya -r 'size($1)' *"],
      ["Names with numbers in them", "fnsh sortby --natural '$1' img10 img9"],
      ["Rows, by a column", "fnsh sortbya --csv --header --keep-header --from sales.csv '|qty| $qty'"],
    ],
    common: ["reverse", "natural", "from", "words", "csv", "header", "keep-header"],
  },
  uniqby: {
    examples: [
      ["Leave out repeated lines, and keep the order", "fnsh uniqby --from a.txt '$1'"],
      ["One path for each file name", "fnsh uniqby '$1:t' a/x b/x b/y"],
    ],
    common: ["from", "words", "csv", "header", "keep-header"],
  },
  countby: {
    examples: [
      ["Count the files for each extension", "fnsh countby '$1:e' *"],
      ["Add up their sizes too", "fnsh countby --sum 'size($1)' '$1:e' *"],
      ["Sum a column by key", "fnsh countby --csv --header --sum '$qty' '|region qty| $region' < sales.csv"],
      ["The commonest first words", "fnsh countby --words --from a.log '$1' | sort -rn | head"],
    ],
    common: ["sum", "mean", "from", "words", "csv", "header", "json"],
    details:
      "It prints the count, a column for each --sum, --mean, --min and --max, and the key, with tabs between them. X is arithmetic. It has the lambda's names, unless it starts with its own: '|qty| $qty'.",
  },
  rename: {
    examples: [
      ["See the new names first", "fnsh rename --dry-run '$1:r:l.jpg' *.JPEG"],
      ["Replace blanks", "fnsh rename '${1// /_}' *"],
      ["Number the files, in a new folder", "fnsh rename 'trip/photo-$FNSH_INDEX.$1:e' *.JPEG"],
      ["Take the last rename back", "fnsh rename --undo"],
    ],
    common: ["dry-run", "ask", "undo", "null"],
    details:
      "All names are checked first. If one is wrong nothing is renamed, and no file is ever replaced. The new name is a whole path: to keep a file in its folder, start it with $1:h/.",
  },
  pipe: {
    examples: [["The same as tr -d a | tr -d c", "echo 'a b c' | fnsh pipe 'tr -d $1' a c"]],
    common: ["from"],
  },
};
