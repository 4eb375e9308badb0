import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { analyse } from "../analysis/analyse.js";
import type { Lambda, TemplateLambda } from "../lambda.js";
import type { Dialect, Scope } from "../scope.js";
import type { Use } from "./guards.js";
import { helpersFor } from "./helpers.js";
import { Rewriter } from "./rewriter.js";
import { spliceLists } from "./whole-words.js";

/** How a predicate says that a guard failed, since for it 1 only means no. */
export const GUARD_FAILED = 125;

export interface ShellText {
  /** The body of a function that takes the parameters. A template's leaves its text in `$__fnsh_value`. */
  readonly body: ByteString;
  /** The same, unless the body hands its code to `eval`. */
  readonly plainBody: ByteString;
  /** The definitions that the body needs. */
  readonly helpers: string;
  readonly hasGuards: boolean;
  /** The values that are guarded for arithmetic or as names, and not for an escape. */
  readonly checks: readonly Use[];
  /** What it returns when a guard fails. */
  readonly failureStatus: number;
}

/** zsh's -h makes a parameter called `path` or `status` an ordinary variable. */
const LOCAL: Partial<Record<Dialect, string>> = { bash: "local ", zsh: "local -h ", dash: "local ", busybox: "local " };

/** Commands that change how the lines after them are read. */
const CHANGES_SYNTAX = /\bshopt +-s\b[^\n]*\b(?:extglob|expand_aliases)\b[^\n]*\n\s*\S/;

const BREAK_OUTSIDE_LOOP =
  'the lambda has a "break" outside any loop: to stop at an item, use takewhile or first; to pass over one, "continue"';

interface Running {
  readonly isStrict?: boolean;
  /** Later items run in the same process, so an `exit` must end only the function. */
  readonly sharesShell?: boolean;
}

/** Compiles a lambda to the text that a shell runs. */
export function compileShellText(
  lambda: Lambda,
  scope: Scope,
  isPredicate: boolean,
  { isStrict = false, sharesShell = false }: Running = {},
): ShellText {
  const facts = analyse(lambda, scope);
  if (facts.breaks) throw new UsageError(BREAK_OUTSIDE_LOOP);
  const failureStatus = isPredicate ? GUARD_FAILED : 1;
  const rewriter = new Rewriter(lambda, scope, failureStatus, sharesShell ? facts.exits : new Set());
  const code =
    lambda.kind === "code"
      ? rewriter.rewrite(lambda.tree, { pos: 0, end: lambda.source.length }, "words")
      : assignTemplate(lambda, rewriter, isStrict);
  const named = lambda.names.flatMap((name, position) =>
    name === "_" ? [] : [`${LOCAL[scope.dialect] ?? ""}${name}="\${${position + 1}-}"`],
  );
  const isEmpty = lambda.kind === "code" && lambda.tree.commands.length === 0;
  const withStart = (rest: ByteString): ByteString => [...named, ...rewriter.start.before, rest].join("; ");
  const plain = isEmpty ? ":" : spliceLists(code);
  // A function is parsed whole, but eval goes line by line, as a script does.
  const read = lambda.kind === "code" && CHANGES_SYNTAX.test(lambda.source) ? `eval ${singleQuote(plain)}` : plain;
  const body = withStart(facts.leavesLoop && lambda.kind === "code" ? inOwnLoop(read, isPredicate) : read);
  const helpers = helpersFor(body, scope.dialect);
  const { any: hasGuards, checks } = rewriter.guards;
  return { body, plainBody: rewriter.keys.spelledOut(withStart(plain)), helpers, hasGuards, checks, failureStatus };
}

/** With a loop of its own, `continue` means in each shell what it does in a plain loop, and reaches none of the caller's. */
function inOwnLoop(code: ByteString, isPredicate: boolean): ByteString {
  return `for __fnsh_once in 1; do ${code}\n\nreturn "$?"; done; return ${Number(isPredicate)}`;
}

function assignTemplate(template: TemplateLambda, rewriter: Rewriter, isStrict: boolean): ByteString {
  const pieces = template.parts.map((part) =>
    typeof part === "string" ? singleQuote(part) : `"${rewriter.rewrite(part, part, "none")}"`,
  );
  // An assignment has the status of its last substitution only.
  return `__fnsh_value=${pieces.join(isStrict ? '; __fnsh_value="$__fnsh_value"' : "")}`;
}
