# shellcheck shell=bash disable=SC2016,SC2034,SC2089,SC2090,SC2154
# bash has no hook for a change of folder, so this looks before each prompt, or in a script before each command.

# Kept as text, because `declare` makes a global only outside a function. It is sourced so that `return` works.
__fnsh_autoload_load='while \__fnsh_autoload_take; do
  \builtin . /dev/fd/9 9<<<"$__fnsh_autoload_code" || \builtin :
done'

# The last command gives $? back, and its && hides the status from set -e.
__fnsh_autoload_hook='__fnsh_autoload_status=$? __fnsh_autoload_word=$_
while \__fnsh_autoload_due; do '$__fnsh_autoload_load'; done
\__fnsh_autoload_restore && \builtin :'

__fnsh_autoload_restore() { return "$__fnsh_autoload_status"; }

# Whether there is a file to verify. A prompt cannot see `cd ..; cd -`, so a refused project is also tried again
# when its file, its signature or the trust list changes. What is read here is only compared.
__fnsh_autoload_due() {
  local __fnsh_state=${PWD-}:${OLDPWD-} __fnsh_folder
  __fnsh_autoload_folder=${PWD-}
  __fnsh_autoload_find
  for __fnsh_folder in ${__fnsh_autoload_queue[@]+"${__fnsh_autoload_queue[@]}"}; do
    __fnsh_autoload_note "$__fnsh_folder/.fnsh.sh"
    __fnsh_autoload_note "$__fnsh_folder/.fnsh.sh.sig"
    __fnsh_autoload_note "${XDG_CONFIG_HOME:-${HOME-}/.config}/fnsh/trust.json"
  done
  [[ $__fnsh_state != "${__fnsh_autoload_state-}" ]] || return 1
  __fnsh_autoload_state=$__fnsh_state
  ((${#__fnsh_autoload_queue[@]} > 0))
}

__fnsh_autoload_note() {
  local __fnsh_text=
  if [[ -f $1 && -r $1 ]]; then IFS= builtin read -r -d '' -n 16384 __fnsh_text <"$1" || :; fi
  __fnsh_state+=:$__fnsh_text
}

if [[ $- == *i* && $- != *c* ]]; then
  # Last, so that the user's commands see PIPESTATUS. A shell that only inherits this line finds nothing to run.
  if [[ ${PROMPT_COMMAND[*]-} != *__fnsh_autoload_hook* ]]; then
    PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'eval "${__fnsh_autoload_hook-}" && :'
  fi
elif [[ -z $(trap -p DEBUG) ]]; then
  trap '[[ ${PWD-} == "${__fnsh_autoload_folder-}" ]] || { eval "$__fnsh_autoload_hook" || :; : "$__fnsh_autoload_word"; }' DEBUG
fi
