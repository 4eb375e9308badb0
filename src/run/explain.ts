import { type ByteString, fromText } from "../base/bytes.js";
import { findCaptures } from "../lambda/captures.js";
import { loadSystemCalls } from "../system/processes.js";
import type { Job } from "./job.js";
import type { OptionLambda } from "./option-lambda.js";
import { operandJob, type Plan, usesProcesses } from "./plan.js";
import { programCommandFor } from "./programs/command.js";
import { scriptFor } from "./worker-script.js";

/** What `--explain` prints, without the last newline. */
export async function explain(
  plan: Plan,
  job: Job,
  options: readonly OptionLambda[] = [],
  threads?: string,
): Promise<ByteString> {
  const entries = await describeLambda(plan, job);
  for (const { option, plan: own, job: ownJob } of options)
    entries.push([option, lines(await describeLambda(own, ownJob))]);
  if (threads) entries.push(["threads", threads]);
  return lines(entries);
}

async function describeLambda(plan: Plan, job: Job): Promise<[string, ByteString][]> {
  const { functions, aliases, variables } = findCaptures(plan.lambda, job.scope, job.lambda.captured);
  const captured = Object.entries({ functions, aliases, variables }).flatMap(([kind, names]) =>
    names.length > 0 ? [`${kind} ${names.join(" ")}`] : [],
  );
  const hasSystemCalls = usesProcesses(plan) && (await loadSystemCalls()) !== undefined;
  return [
    ["lambda", plan.lambda.original],
    ["shell", fromText(job.placement.shell.command[0])],
    ["captures", captured.join("; ") || "nothing"],
    ...describeBackEnd(plan, job, hasSystemCalls),
  ];
}

function describeBackEnd(plan: Plan, job: Job, hasSystemCalls: boolean): [string, ByteString][] {
  if (plan.backEnd === "arithmetic") {
    const operands = plan.operands ? describeBackEnd(plan.operands, operandJob(job), hasSystemCalls) : [];
    return [
      ["back end", "native"],
      ["why", "fnsh does the arithmetic of an a form itself"],
      ["compiled", fromText(plan.compiled.code)],
      ...operands.map(([label, text]): [string, ByteString] => [`operands' ${label}`, text]),
    ];
  }
  const through = hasSystemCalls ? "system calls" : "Node's modules";
  const command = plan.backEnd === "processes" && hasSystemCalls && programCommandFor(plan.lambda, job);
  if (command) {
    return [
      ["back end", "programs"],
      ["why", "it only starts one program, which needs no shell"],
      ["program", fromText(command.path)],
      ["started by", through],
    ];
  }
  const { body, whyApart } = scriptFor(plan.lambda, job);
  const compiled = body.replace(/\n\n(?=[^\n]*$)/, "\n");
  if (plan.backEnd === "native") {
    return [
      ["back end", "native"],
      ["why", "fnsh can compute it exactly, so no process starts"],
      ["compiled", fromText(plan.code.trim())],
      ["for an item in doubt", compiled],
    ];
  }
  return [
    ["back end", "workers"],
    ["why", fromText(plan.reason)],
    ["subshell", whyApart ? `one for each item: ${fromText(whyApart)}` : "none"],
    ["compiled", compiled],
    ["started by", through],
  ];
}

function lines(entries: readonly [string, ByteString][]): ByteString {
  return entries
    .map(([label, text]) => `${label}:${text.includes("\n") ? `\n${text}`.replaceAll("\n", "\n  ") : ` ${text}`}`)
    .join("\n");
}
