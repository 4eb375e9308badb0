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
  __fnsh_calc_keep "${__fnsh_answer%% *}" "${__fnsh_answer#* }"
  builtin printf '%s\n' "$__fnsh_calc_shown"
}

