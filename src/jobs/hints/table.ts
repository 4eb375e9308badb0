import { type Explainer, falseTest, missingValue } from "./failures.js";
import { fileForBlocks, fileForRecords, flagsForItems, lateOption, listSeparator } from "./items.js";
import { droppedRemainder, numbersAsText } from "./numbers.js";
import { bareFieldNumber, constantKey } from "./options.js";
import { bracesForItem, numberPastNames, unreadParameters, unusedItem } from "./parameters.js";
import { fileCallOutsideArithmetic, foreignModifier, misplacedEscape, misspeltNames } from "./spelling.js";
import { splitPath } from "./splitting.js";
import type { Finder, Hint, Use, WatcherMaker } from "./use.js";
import { lostCounter, unsetVariable } from "./variables.js";

type Subject = "items" | "lambda" | "options";
type Slip =
  | { readonly in: Subject; readonly find: Finder }
  | { readonly in: "results"; readonly watch: WatcherMaker }
  | { readonly in: "failures"; readonly explain: Explainer };

/** One row a slip. Each subject gets one hint, from the first row that applies, which is the cause of those below it. */
export const SLIPS: readonly Slip[] = [
  { in: "items", find: lateOption }, // each 'rm $1' *.log --dry-run
  { in: "items", find: listSeparator }, // each 'rm $1' ::: a b
  { in: "items", find: flagsForItems }, // ls | eachf rm -f
  { in: "items", find: fileForBlocks }, // each --pipe wc big.log
  { in: "items", find: fileForRecords }, // map --csv '$2' table.csv
  { in: "lambda", find: (use) => misspeltNames(use.lambda.original) }, // |a, b|  |2024|
  { in: "lambda", find: (use) => fileCallOutsideArithmetic(use.lambda.original, use.form) }, // sortby 'size($1)'
  { in: "lambda", find: misplacedEscape }, // $1@url
  { in: "lambda", find: foreignModifier }, // ${1:A}
  { in: "lambda", find: bracesForItem }, // rm {}
  { in: "lambda", find: lostCounter }, // n=$((n+1))
  { in: "lambda", find: unsetVariable }, // cp $1 $dest/
  { in: "lambda", find: splitPath }, // dest='My Photos' and cp $1 $dest/
  { in: "lambda", find: numberPastNames }, // --header '|name| $2'
  { in: "lambda", find: unusedItem }, // each "rm ./$1"
  { in: "lambda", find: unreadParameters }, // --batch 'gzip $1'
  { in: "options", find: bareFieldNumber }, // --sum 3
  { in: "options", find: constantKey }, // --by region
  { in: "results", watch: numbersAsText }, // sortby '$(wc -c < $1)'
  { in: "results", watch: droppedRemainder }, // mapa '$1 / $2'
  { in: "failures", explain: falseTest }, // each '[[ -s $1 ]] && wc $1'
  { in: "failures", explain: missingValue }, // filtera '$1 < 0.05' NA
];

/** The hints that can be given before any item runs. */
export function hintsFor(use: Use): Hint[] {
  const hints = new Map<Subject, Hint>();
  for (const slip of SLIPS) {
    if (!("find" in slip) || hints.has(slip.in) || (slip.in === "items" && !use.items)) continue;
    const found = slip.find(use);
    if (found) hints.set(slip.in, typeof found === "string" ? { text: found } : found);
  }
  return [...hints.values()];
}

/** The hint that goes under a list of failures. */
export const explainFailures: Explainer = (use, failures) =>
  SLIPS.map((slip) => (slip.in === "failures" ? slip.explain(use, failures) : undefined)).find(Boolean);
