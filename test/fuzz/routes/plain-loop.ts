import { singleQuote } from "../../../src/argv/posix-word.js";
import { type Case, definitionsFor, has } from "./case.js";
import { render } from "./grammar.js";

/**
 * What each verb makes of an item's status, by docs/verbs.md. What a predicate prints goes to stderr.
 * The lambda is never the condition of an `if` or `||`, which would turn its `set -e` off.
 */
const RUN = '(lambda "$@"); last=$?; [ $last = 0 ] || result=$last';
const ASK = '(lambda "$@") >&2; last=$?; [ $last != 0 ] || printf "%s\\n" "$item"; [ $last -lt 126 ] || result=$last';
const STEPS: Record<Case["verb"], string> = {
  each: RUN,
  map: RUN,
  filter: ASK,
  first: `${ASK}; [ $last != 0 ] || exit $result`,
};

/** The script that says what a case should do. Each item has a subshell, since all start from the same state. */
export function plainLoop(trial: Case, items: string[]) {
  const { body, assignments } = render(trial.tree);
  // `continue` gets past the `exit`: it is a success in `each`, and a no in a predicate.
  const code =
    trial.verb === "map"
      ? `cat <<END\n${body}\nEND`
      : `for only in 1; do\n${body}\nexit\ndone\nexit ${trial.verb === "each" ? 0 : 1}`;
  // Under BASH_COMPAT=42, bash 5.2 takes even a quoted & in a replacement for the match. The real 4.2 does not, nor does fnsh.
  const values = trial.shell.exports ? ["BASH_COMPAT=", ...assignments, trial.shell.exports] : assignments;
  return `modify() { zsh -fc 'print -rn -- "\${1'"$1"'}"' zsh "$2"; }
lambda() {
${[...definitionsFor(trial), ...values, code].join("\n")}
}
export FNSH_INDEX=0
result=0
for item in ${items.map(singleQuote).join(" ")}; do
  FNSH_INDEX=$((FNSH_INDEX + 1))
  ${has(trial, "records") ? 'set -f; set -- $(echo "$item"); set +f' : 'set -- "$item"'}
  ${STEPS[trial.verb]}
done
${trial.verb === "first" ? "[ $result != 0 ] || result=1" : ""}
exit $result`;
}
