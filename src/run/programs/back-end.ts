import { fstatSync } from "node:fs";
import type { Lambda } from "../../lambda/lambda.js";
import type { SystemCalls } from "../../system/calls/system-calls.js";
import { STDERR, STDOUT } from "../events.js";
import type { Job } from "../job.js";
import { isSameFile, type Wiring, withNamedDescriptors } from "../workers/descriptors.js";
import type { StartRunner } from "../workers/runner.js";
import type { BackEnd } from "../workers/settings.js";
import type { ProgramCommand } from "./command.js";
import { Invocation } from "./invocation.js";
import { ProgramRunner } from "./runner.js";

/** The back end with no shell. Nothing evaluates an item there, so it needs no guard. */
export function programsFor(
  command: ProgramCommand,
  lambda: Lambda,
  job: Job,
  given: Wiring,
  calls: SystemCalls,
): BackEnd {
  // Only a pipe is lent. On a file, a program could ignore a full disk, or empty it by opening /dev/stdout.
  const lendsStdout = job.streams.mayLendStdout && fstatSync(STDOUT).isFIFO() && !isSameFile(STDOUT, STDERR);
  const direct = lendsStdout ? [...given.direct, STDOUT] : given.direct;
  const wiring = withNamedDescriptors({ ...given, direct }, [lambda.source], job.streams.descriptorHints);
  const invocation = new Invocation(command, wiring, job.streams.feedsStdin, job.needs.yields === "value");
  const start: StartRunner = async (place, listener) =>
    new ProgramRunner(invocation, calls, place, calls.makePipes(wiring.mergesStderr ? 1 : 2), listener);
  return {
    runners: { start, name: command.path, descriptors: 4, takesBatches: !job.streams.feedsStdin, arePure: false },
  };
}
