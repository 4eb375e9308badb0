import { toBuffer } from "../../../../base/bytes.js";
import type { Step, Text } from "../../ir.js";
import { FILE_TESTS } from "../../runtime/files.js";
import type { Context } from "../context.js";
import { lowerCut } from "./cut.js";
import { lowerStat, lowerWc } from "./files.js";
import { lowerBasename, lowerDirname } from "./paths.js";
import { lowerTr } from "./tr.js";

/** The steps that print a filter's input. */
export interface Input {
  readonly steps: readonly Step[];
  /** Newlines at the end of what the filter makes of it will be dropped. */
  readonly isTrimmed?: boolean;
}

interface Program {
  /** Gives nothing for a use on which GNU, BSD and busybox may differ. What it does give always succeeds. */
  readonly lower?: (args: readonly Text[], context: Context, input?: Input) => Step | undefined;
  readonly isFilter?: boolean;
  /** The same, where its stdin is a file. */
  readonly lowerOnFile?: (args: readonly Text[], path: Text) => Step | undefined;
}

const PROGRAMS = new Map<string, Program>([
  ["basename", { lower: lowerBasename }],
  ["dirname", { lower: lowerDirname }],
  ["stat", { lower: lowerStat }],
  ["wc", { lowerOnFile: lowerWc }],
  ["tr", { lower: lowerTr, isFilter: true }],
  ["cut", { lower: lowerCut, isFilter: true }],
]);

const SYSTEM_FOLDER = /^(?:\/usr)?\/bin\/?$/;
/** No such folder need exist: on PATH, it stands for ksh's own versions. */
const KSH_BUILTINS = "/opt/ast/bin";

/** What stands in for a program, if PATH leads to the system's own. */
export function systemProgram(name: string, { scope }: Context): Program | undefined {
  if (!PROGRAMS.has(name)) return undefined;
  const folders = scope.variables.get("PATH")?.value?.split(":") ?? [];
  const first = folders.find((folder) => folder === KSH_BUILTINS || isProgram(toBuffer(`${folder || "."}/${name}`)));
  return SYSTEM_FOLDER.test(first ?? "") ? PROGRAMS.get(name) : undefined;
}

function isProgram(path: Buffer): boolean {
  try {
    return FILE_TESTS["-f"]?.(path) === true && FILE_TESTS["-x"]?.(path) === true;
  } catch {
    return false;
  }
}
