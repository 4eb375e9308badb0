# A function's EXIT trap runs after it returns, in its caller's scope and with its caller's options. So the hooks
# load from such a trap: `typeset` then makes globals. The file is sourced so that `return` works.
typeset -g __fnsh_autoload_load='while \__fnsh_autoload_next; do
  \builtin . /dev/fd/9 9<<<"$__fnsh_autoload_code" || \builtin :
done'
typeset -g __fnsh_autoload_waiting=1

__fnsh_autoload_next() {
  emulate -L zsh
  __fnsh_autoload_take
}

__fnsh_autoload_prompts() { [[ -o interactive && -z ${ZSH_EXECUTION_STRING-}${ZSH_SCRIPT-} ]] }

__fnsh_autoload_chpwd() {
  emulate -L zsh
  # $(cd folder; pwd) is no visit, and what a file prints would end up in the value.
  (( ! $zsh_eval_context[(I)cmdsubst] )) || return 0
  # A function that calls cd has its own scope and options, so the prompt is a better place.
  if (( $#funcstack > 1 && ! ZSH_SUBSHELL )) && __fnsh_autoload_prompts; then
    __fnsh_autoload_waiting=1
    return 0
  fi
  __fnsh_autoload_waiting=
  __fnsh_autoload_find
  (( ! $#__fnsh_autoload_queue )) || trap "$__fnsh_autoload_load" EXIT
}

# zsh gives each hook the last command's status, and a hook that fails stops the others.
__fnsh_autoload_precmd() {
  emulate -L zsh
  [[ -n $__fnsh_autoload_waiting ]] || return 0
  __fnsh_autoload_waiting=
  __fnsh_autoload_find
  (( ! $#__fnsh_autoload_queue )) || trap "$__fnsh_autoload_load" EXIT
}

typeset -ga chpwd_functions precmd_functions
(( $chpwd_functions[(Ie)__fnsh_autoload_chpwd] )) || chpwd_functions+=(__fnsh_autoload_chpwd)
(( $precmd_functions[(Ie)__fnsh_autoload_precmd] )) || precmd_functions+=(__fnsh_autoload_precmd)

# A script has no first prompt: its own folder is loaded when the function that evaluates this text returns.
if ! __fnsh_autoload_prompts; then
  __fnsh_autoload_find
  (( ! $#__fnsh_autoload_queue )) || trap "$__fnsh_autoload_load" EXIT
fi
