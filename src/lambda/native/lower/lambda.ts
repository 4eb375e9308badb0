import type { Yield } from "../../../base/outcomes.js";
import type { Lambda } from "../../lambda.js";
import type { Scope } from "../../scope.js";
import { print, type Step } from "../ir.js";
import { lowerFrame } from "./commands.js";
import { type Context, excerpt, newFrame, type ParameterCount, Progress, refuse } from "./context.js";
import { traitsOf } from "./traits.js";
import { lowerTemplate } from "./words.js";

export type Lowered = Pick<Progress, "usesCount" | "printsOnStderr"> & { readonly steps: readonly Step[] };

/** Each option, and the text in a lambda that it could give another meaning. Any other option is refused. */
const OPTIONS: readonly [option: RegExp, matters?: RegExp][] = [
  // These touch only what is refused anyway: file name patterns, files, and pipelines that fail or assign.
  [
    / (?:(?:ext|null|dot|fail|nocase|case|no|cshnull|)glob|glob(?:star|dots|starshort)|numericglobsort|markdirs|nomatch)$/,
  ],
  [/ (?:pipefail|(?:no)?clobber|lastpipe|multios|bareglobqual|equals|cbases|rcexpandparam)$/],
  [/ patsub_replacement$/, /&/],
  [/ extendedglob$/, /[\^~]|(?<!\$\{?|\$\{\w+#?)#/],
  [/ (?:no)?unset$/, /\$\{?#?(?!1\b|[@*#]|__fnsh_m\d)\w|\(\(|-(?:eq|ne|lt|le|gt|ge)\b/],
  [/^IFS=/, /\$\{?#?(?![1-9]|__fnsh_m\d)[\w*@#?(]|`|\bread\b/],
];

/** Variables that set options in a shell that inherits them. */
const OPTION_VARIABLES = ["SHELLOPTS", "BASHOPTS", "BASH_COMPAT", "POSIXLY_CORRECT"];

/** Turns a lambda into steps, or throws a Refusal. */
export function lowerLambda(lambda: Lambda, scope: Scope, yields: Yield, parameterCount: ParameterCount): Lowered {
  checkScope(scope, lambda);
  if (lambda.kind === "code" && lambda.exactness !== "exact") refuse("it uses syntax that only zsh has");
  const [traits, progress, frame] = [traitsOf(scope), new Progress(), newFrame("lambda")];
  const context: Context = { lambda, scope, traits, yields, parameterCount, progress, frame };
  const steps =
    lambda.kind === "code" ? lowerFrame(lambda.tree.commands, context) : [print(lowerTemplate(lambda.parts, context))];
  return { ...progress, steps };
}

function checkScope({ options, variables, functions, globalAliases }: Scope, lambda: Lambda): void {
  const words = lambda.original.split(/[^\w.:-]+/);
  // Only the lambda's own text is looked at, so a function or a name could hide anything.
  const isSimple =
    lambda.names.length === 0 &&
    !lambda.hasKey &&
    !/\$\{?(?:[2-9@*]|1\d)/.test(lambda.original) &&
    !words.some((word) => functions.has(word));
  const option = options.find((command) => {
    const [known, matters] = OPTIONS.find(([pattern]) => pattern.test(command)) ?? [];
    return !known || (matters !== undefined && (!isSimple || matters.test(lambda.source)));
  });
  if (option !== undefined) refuse(`the shell has ${excerpt(option)}`);
  if (lambda.kind === "code" && lambda.original.split(/\s+/).some((word) => globalAliases?.has(word)))
    refuse("it uses a global alias");
  const setting = OPTION_VARIABLES.find((name) => variables.has(name));
  if (setting) refuse(`${setting} is set`);
  const separators = variables.get("IFS");
  if (separators && !/^ \t\n\0?$/.test(separators.value ?? "")) refuse("IFS is set");
}
