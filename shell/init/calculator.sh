# shellcheck shell=bash
# The part of the calculator that bash and zsh share. Each gives its own __fnsh_calc_variables.

# Runs the command $1 on the text $2. $z holds the result as it is shown, and __fnsh_calc_exact all of its digits.
__fnsh_calc_step() {
  local __fnsh_answer __fnsh_last=${z:-0}
  # A $z that differs from ours is the user's own.
  if [[ $__fnsh_last == "${__fnsh_calc_shown-}" ]]; then __fnsh_last=${__fnsh_calc_exact-}; fi
  __fnsh_answer=$(
    {
      builtin printf '%s\0' "$1" "$2" "$__fnsh_last"
      __fnsh_calc_variables "$2"
    } | __fnsh_node calc --shell-step
  ) || return
  # The first result is the moment for this: at start-up it would nag in every shell.
  [[ -n ${__fnsh_calc_shown-} || ${FNSH_HINTS-} == 0 ]] || __fnsh_calc_hint_taken
  __fnsh_calc_keep "${__fnsh_answer%% *}" "${__fnsh_answer#* }"
  builtin printf '%s\n' "$__fnsh_calc_shown"
}

# COMMAND…. Runs it with the calculator's names as further arguments.
__fnsh_calc_with_names() {
  "$@" ',' z + - '*' / int 0 1
}

__fnsh_calc_hint_taken() {
  local __fnsh_taken='' __fnsh_instead=', z * 2'
  __fnsh_taken=$(__fnsh_calc_with_names __fnsh_calc_list_taken)
  [[ $__fnsh_taken != *,* ]] || __fnsh_instead='fnsh calc EXPR'
  [[ -z $__fnsh_taken ]] || builtin printf 'fnsh: hint: %s\n' \
    "the calculator left out$__fnsh_taken (\"fnsh init --check\" says why); write as in \"$__fnsh_instead\"" >&2
}

__fnsh_calc_list_taken() {
  local __fnsh_name
  for __fnsh_name; do
    [[ -z $(__fnsh_holder "$__fnsh_name") ]] || builtin printf ' "%s"' "$__fnsh_name"
  done
}

