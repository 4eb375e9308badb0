import { isAscii } from "node:buffer";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { readFileChunks } from "../../items/chunks/files.js";
import { writeAll } from "../../items/output.js";
import { LogReader } from "../../jobs/log/reader.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries, printNote } from "../print.js";
import { chartColumns } from "../report/chart.js";
import { listOf } from "../report/list.js";
import { pageOf } from "../report/page.js";
import { Standing } from "../report/standing.js";
import { counted, styleOfOutput } from "../report/style.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.report.options);
  const [file, ...later] = options.operands;
  // Options may follow the log too, where they are added to a line that is called back.
  const { given, operands } = parseOptions(later, COMMANDS.report.options);
  options.given.push(...given);
  if (options.has("help")) return "help";
  if (file === undefined) throw new UsageError("report needs the file that --log wrote, or - for stdin");
  if (operands.length > 0) throw new UsageError("report takes one log; for several, use: cat LOG… | fnsh report -");
  if (options.has("null") && !options.has("failed")) throw new UsageError("-0 needs --failed");
  const style = await styleOfOutput();
  const standing = new Standing(chartColumns(style));
  const reader = new LogReader(file === "-" ? "stdin" : show(file), (entry) => standing.add(entry));
  let isPlain = true;
  for await (const chunk of readFileChunks(file, { blocking: true })) {
    isPlain &&= isAscii(chunk);
    reader.push(chunk);
  }
  reader.end();
  if (options.has("failed")) await printFailed(standing, reader.damaged, options.has("null") ? "\0" : "\n");
  else {
    if (!isPlain) style.ruler = (await import("../report/graphemes.js")).GRAPHEMES;
    await printEntries(pageOf(standing, reader.damaged, style).map(fromText));
  }
  return 0;
}

async function printFailed(standing: Standing, damaged: number, terminator: string): Promise<void> {
  const pieces = listOf(standing.failures.inInputOrder(), terminator);
  const jobs = standing.runs.jobs.size;
  if (damaged > 0) await printNote(`${counted(damaged, "damaged line")} of the log could not be read`);
  if (jobs > 1) await printNote(`the log holds ${jobs} jobs; as with --resume-anyway, a success in any of them counts`);
  for (const piece of pieces) await writeAll(1, piece);
}
