import { type ByteString, fromText } from "../base/bytes.js";
import { findCaptures } from "../lambda/captures.js";
import type { Job } from "./job.js";
import { inLighterShell } from "./lighter-shell.js";
import { operandJob, type Plan } from "./plan.js";
import { programFor } from "./worker-program.js";

/** What `--explain` prints, without the last newline. */
export function explain(plan: Plan, job: Job): ByteString {
  const { functions, aliases, variables } = findCaptures(plan.lambda, job.scope, job.lambda.captured);
  const captured = Object.entries({ functions, aliases, variables }).flatMap(([kind, names]) =>
    names.length > 0 ? [`${kind} ${names.join(" ")}`] : [],
  );
  const lighter = plan.backEnd === "workers" && inLighterShell(plan.lambda, job);
  return lines([
    ["lambda", plan.lambda.original],
    [
      "shell",
      lighter
        ? `dash, which starts one program sooner than ${job.scope.dialect} does`
        : fromText(job.placement.shell.command[0]),
    ],
    ["captures", captured.join("; ") || "nothing"],
    ...describeBackEnd(plan, job),
  ]);
}

function describeBackEnd(plan: Plan, job: Job): [string, ByteString][] {
  if (plan.backEnd === "arithmetic") {
    const operands = plan.operands ? describeBackEnd(plan.operands, operandJob(job)) : [];
    return [
      ["back end", "native"],
      ["why", "fnsh does the arithmetic of an a form itself"],
      ["compiled", fromText(plan.compiled.code)],
      ...operands.map(([label, text]): [string, ByteString] => [`operands' ${label}`, text]),
    ];
  }
  const { body, whyApart } = programFor(plan.lambda, job);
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
  ];
}

function lines(entries: readonly [string, ByteString][]): ByteString {
  return entries
    .map(([label, text]) => `${label}:${text.includes("\n") ? `\n${text}`.replaceAll("\n", "\n  ") : ` ${text}`}`)
    .join("\n");
}
