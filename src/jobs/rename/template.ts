import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import type { Lambda } from "../../lambda/lambda.js";
import { splitNames } from "../../lambda/parse.js";
import type { Job } from "../../run/job.js";
import { refuseUnset } from "../files/templates.js";

/** What the start of a template means for the paths that it makes. */
export interface PathStart {
  /** What a leading `~/` stands for. */
  readonly home?: ByteString;
  /** The parameter that stands alone before the first slash. If it is empty, the path starts at the root. */
  readonly folder?: { readonly name: string; readonly position: number };
}

/** Throws if the template can only be a slip. */
export function readTemplate(lambda: Lambda, { lambda: { source, form }, scope }: Job): PathStart {
  if (form !== "template") return {};
  refuseSubstitution(source);
  refuseUnset("rename", lambda, scope);
  const { names, body } = splitNames(source);
  if (body.startsWith("~/")) return { home: scope.variables.get("HOME")?.value };
  const name = /^\$\{?(\w+)\}?\//.exec(body)?.[1] ?? "";
  const position = /^\d+$/.test(name) ? Number(name) - 1 : names.indexOf(name);
  return position < 0 ? {} : { folder: { name, position } };
}

/** The other `rename` takes `s/old/new/`, which as a template would be a path of four names. */
function refuseSubstitution(source: ByteString): void {
  const [, old, replacement, flags] = /^s\/([^/]+)\/([^/]*)\/([gi]*)$/.exec(source) ?? [];
  if (old === undefined) return;
  const advice =
    /^[\w -]+$/.test(old + replacement) && !flags.includes("i")
      ? `'\${1/${flags === "" ? "" : "/"}${old}/${replacement}}'`
      : `'\${1/old/new}', or for a regex: '$(sed -E s/old/new/ <<< $1)'`;
  throw new UsageError(`the lambda is the new name itself, and not a rule such as ${show(source)}: write ${advice}`);
}
