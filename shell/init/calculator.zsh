# The calculator's commands are aliases for noglob, under which * and parentheses are plain text.

__fnsh_calc() {
  emulate -L zsh
  __fnsh_calc_step "$1" "${(j: :)@[2,-1]}"
}

# Prints each set variable that the text names, and its value.
__fnsh_calc_variables() {
  local __fnsh_name
  for __fnsh_name in ${(s: :)1//[^A-Za-z0-9_]/ }; do
    if [[ $__fnsh_name == [A-Za-z_]* && -v $__fnsh_name ]]; then
      builtin printf '%s\0' $__fnsh_name "${(P)__fnsh_name}"
    fi
  done
}

__fnsh_calc_keep() {
  typeset -g z=$1 __fnsh_calc_shown=$1 __fnsh_calc_exact=$2
}

() {
  emulate -L zsh
  local __fnsh_name
  (( ${+z} )) || typeset -g z=0
  for __fnsh_name in , z + - '*' / int 0 1; do
    # zsh's own "-" is a precommand modifier, which gives way; a user's alias or function does not.
    if __fnsh_is_free $__fnsh_name || [[ $__fnsh_name == - && ${+aliases[-]}${+functions[-]} == 00 ]]; then
      builtin alias -- "$__fnsh_name=noglob __fnsh_calc '$__fnsh_name'"
    fi
  done
}
