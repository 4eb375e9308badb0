import apartScript from "../../../shell/init/apart.bash?raw";
import checkScript from "../../../shell/init/check.sh?raw";
import bashScript from "../../../shell/init/core.bash?raw";
import commonScript from "../../../shell/init/core.sh?raw";
import zshScript from "../../../shell/init/core.zsh?raw";
import { singleQuote } from "../../argv/posix-word.js";
import { takesLambda, VERB_OPTIONS } from "../../jobs/options/table.js";
import { VERB_COMMANDS } from "../../verbs/table.js";
import { SHORT_NAMES } from "./names.js";

/** `fnsh` as a function, and the short names. `program` serves when no fnsh is on the PATH. */
export function coreScript(shell: "bash" | "zsh", program: string): string {
  const verbs = [...VERB_COMMANDS.keys()];
  const valued = VERB_OPTIONS.filter(({ value }) => value);
  const patterns = new Set(
    valued.flatMap(({ name, short }) => [`--${name}`, ...(short ? [`-${short}`, `-[0rv]${short}`] : [])]),
  );
  const common = commonScript
    .replace("__fnsh_verbs", verbs.join("|"))
    .replace(
      "__fnsh_lambda_options",
      VERB_OPTIONS.filter(takesLambda)
        .map(({ name }) => `--${name}=*`)
        .join("|"),
    )
    .replace("__fnsh_valued_options", [...patterns].join("|"));
  return [
    shell === "bash" ? bashScript + apartScript : zshScript,
    common,
    checkScript.replace("__fnsh_short_names", Object.keys(SHORT_NAMES).join(" ")),
    // A function, since workers get the private functions but not the private variables, and a lambda may call a verb.
    `__fnsh_locate() { __fnsh_is_program fnsh || __fnsh_program=${singleQuote(program)}; }`,
    `builtin typeset -f fnsh >/dev/null || function fnsh { __fnsh_main "$@"; }`,
    ...Object.entries(SHORT_NAMES).map(([name, command]) => `__fnsh_offer ${name} '__fnsh_main ${command}'`),
    "__fnsh_offer TEST __fnsh_test",
  ].join("\n");
}

/** Keeps the user's aliases and options from changing how the text is read. */
export function shielded(shell: "bash" | "zsh", script: string): string {
  // zsh parses all of an eval before it runs any, so there the text must be a string.
  if (shell === "zsh")
    return `() {\n\\builtin emulate -L zsh -o no_aliases\n\\builtin eval ${singleQuote(script)}\n}\n`;
  return [
    "\\builtin shopt -q expand_aliases && __fnsh_aliases=-s || __fnsh_aliases=-u",
    "\\builtin shopt -u expand_aliases",
    script,
    'builtin shopt "$__fnsh_aliases" expand_aliases; builtin unset __fnsh_aliases\n',
  ].join("\n");
}
