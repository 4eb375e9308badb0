import { closeSync, fstatSync, openSync, writeSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { compressionOf } from "../../items/chunks/compressed.js";
import { isWideText } from "../../items/encoding/decode.js";
import type { Job } from "../../run/job.js";
import { usableCores } from "../../system/machine/cores.js";
import { loadSystemCalls } from "../../system/processes.js";
import type { Description } from "../description.js";
import type { Host } from "../host.js";
import { BYTES_FOR_A_THREAD, forcedRangeBytes } from "./choice.js";
import type { Division } from "./division.js";
import { Helpers } from "./helpers.js";
import { MainThread } from "./main-thread.js";
import { type Layout, Ranges } from "./ranges.js";
import { StartDecision } from "./start-decision.js";

const RANGE_BYTES = 2 * 1024 * 1024;

interface OpenFile extends Pick<Layout, "descriptor" | "name" | "start"> {
  readonly close: (position: number) => void;
}

/** Prepares to share a large regular file with helper threads. Gives nothing if the file is to be read the plain way after all. */
export async function divide(
  description: Description,
  job: Job,
  host: Host,
  script: string,
): Promise<Division | undefined> {
  const { verb, input, placement } = description;
  const forced = forcedRangeBytes();
  const cores = usableCores();
  const wanted = Math.min(forced ? Infinity : cores, placement.limitsThreads ? job.placement.jobs : cores);
  const file =
    wanted > 1 && hasAddressSpace() && input.source.kind === "file" ? await openFile(input.source.path) : undefined;
  if (!file) return undefined;
  const { descriptor, name, start } = file;
  const { size: end } = fstatSync(descriptor);
  const { terminator } = input;
  const hasQuotes = input.records?.format === "csv";
  const layout = { descriptor, name, start, end, rangeBytes: forced ?? RANGE_BYTES, terminator, hasQuotes };
  const ranges = new Ranges(layout);
  const [head] = ranges.chunksOf({ start, end: start + 16 });
  // Neither can be read from the middle.
  if (!head || compressionOf(head) || isWideText(head)) return void file.close(start);
  const helpers = new Helpers(forced !== undefined);
  const setup = {
    description: { ...description, placement: { ...placement, shell: job.placement.shell.command[0] } },
    environment: host.environment,
    scope: job.scope,
    layout,
  };
  const threads = Math.min(wanted, (end - start) / (forced ?? BYTES_FOR_A_THREAD));
  const decision = new StartDecision(cores);
  return new MainThread(verb, ranges, helpers, {
    decide: (rangesLeft) => (forced ? "share" : decision.decide(rangesLeft)),
    startHelpers() {
      for (let count = 2; count <= threads; count++) helpers.start(script, setup);
    },
    onEnd(position) {
      if (forced) writeSync(2, `fnsh: other threads read ${helpers.used} of ${ranges.count} ranges\n`);
      file.close(position);
    },
  });
}

/** Under `ulimit -v`, a thread that finds no room ends the whole process. This memory reserves gigabytes, and fails softly. */
function hasAddressSpace(): boolean {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: 1 }).buffer.byteLength > 0;
  } catch {
    return false;
  }
}

async function openFile(path: ByteString): Promise<OpenFile | undefined> {
  if (path === "-") {
    // Stdin may have been read in part, and may be read again after us. Node can neither tell nor move its position.
    const calls = await loadSystemCalls();
    const start = calls?.positionOf(0);
    if (!calls || start === undefined) return undefined;
    return { descriptor: 0, name: "the input", start, close: (position) => calls.seek(0, position) };
  }
  try {
    const descriptor = openSync(toBuffer(path), "r");
    return { descriptor, name: show(path), start: 0, close: () => closeSync(descriptor) };
  } catch {
    // The plain way says why.
    return undefined;
  }
}
