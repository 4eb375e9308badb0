import { show } from "../../argv/visible.js";
import { UsageError } from "../../base/errors.js";
import type { LambdaText } from "../../run/job.js";

/** The other `rename` takes `s/old/new/`, which as a template would be a path of four names. */
export function refuseSubstitution({ source, form }: LambdaText): void {
  const [, old, replacement, flags] = /^s\/([^/]+)\/([^/]*)\/([gi]*)$/.exec(source) ?? [];
  if (form !== "template" || old === undefined) return;
  const advice =
    /^[\w -]+$/.test(old + replacement) && !flags.includes("i")
      ? `'\${1/${flags === "" ? "" : "/"}${old}/${replacement}}'`
      : `'\${1/old/new}', or for a regex: '$(sed -E s/old/new/ <<< $1)'`;
  throw new UsageError(`the lambda is the new name itself, and not a rule such as ${show(source)}: write ${advice}`);
}
