# shellcheck shell=bash
# The --rcfile of an interactive app shell, and the BASH_ENV of any other.
# shellcheck disable=SC2154,SC2016,SC1090,SC1091

export -n __fnsh_app_folder __fnsh_app_name __fnsh_app_commands

# Functions come before the user's file, whose aliases would change them. The system's file has already run.
__fnsh_app_aliases=-u
if shopt -q expand_aliases; then __fnsh_app_aliases=-s; fi
shopt -u expand_aliases
. "$__fnsh_app_folder/client.sh"
. "$__fnsh_app_folder/start/path.sh"
[[ $- != *i* ]] || . "$__fnsh_app_folder/start/completion.bash"

__fnsh_app_start() {
  local IFS=' ' __fnsh_command __fnsh_free=() __fnsh_code=''
  __fnsh_app_set_path
  __fnsh_app_find_free
  for __fnsh_command in ${__fnsh_free[@]+"${__fnsh_free[@]}"}; do
    # Other names are left to their executables where bash refuses them.
    [[ $__fnsh_command == *[!0-9]* ]] || continue
    [[ ! -o posix || $__fnsh_command != *[.+-]* && $__fnsh_command != [0-9]* ]] || continue
    __fnsh_code+="function $__fnsh_command { __fnsh_app \"\$__fnsh_app_folder\" "
    [[ $__fnsh_command == "$__fnsh_app_name" ]] || __fnsh_code+=$__fnsh_command
    __fnsh_code+=$' "$@"; }\n'
  done
  # Under `set -a` they would be exported without the client that they call.
  if [[ -o allexport ]]; then __fnsh_code="set +a; ${__fnsh_code}set -a"; fi
  builtin eval "$__fnsh_code"
  if [[ $- == *i* ]]; then
    builtin complete -o default -o bashdefault -F __fnsh_app_complete "$__fnsh_app_name" ${__fnsh_free[@]+"${__fnsh_free[@]}"}
    __fnsh_app_hook_prompt
  fi
  builtin unset __fnsh_app_commands __fnsh_app_system __fnsh_app_file __fnsh_app_aliases
}

__fnsh_app_find_free() {
  local PATH=/dev/null
  builtin type -t "$__fnsh_app_name" >/dev/null || __fnsh_free+=("$__fnsh_app_name")
  PATH=${__fnsh_app_system:-/dev/null}
  for __fnsh_command in $__fnsh_app_commands; do
    builtin type -t "$__fnsh_command" >/dev/null || __fnsh_free+=("$__fnsh_command")
  done
}

# The hook runs last, after any theme has set PS1. If PROMPT_COMMAND is exported, other shells expand it to nothing.
# shellcheck disable=SC2178,SC2179,SC2128
__fnsh_app_hook_prompt() {
  local __fnsh_hook='${__fnsh_app_hooked+__fnsh_app_prompt} && :'
  __fnsh_app_hooked=1
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && [[ ${PROMPT_COMMAND[*]+${PROMPT_COMMAND@a}} == *a* ]]; then
    PROMPT_COMMAND+=("$__fnsh_hook")
  else
    PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}$__fnsh_hook
  fi
}

__fnsh_app_prompt() {
  local __fnsh_status=$? __fnsh_depth=$__fnsh_app_name __fnsh_variable='${__fnsh_app_label-}'
  IFS= builtin read -r __fnsh_depth 2>/dev/null <"$__fnsh_app_folder/prompt" || :
  __fnsh_app_label="($__fnsh_depth) "
  PS1=${PS1-}
  PS1=${PS1/"${__fnsh_app_mark-$__fnsh_variable}"/}
  # As a variable, the label stays out of other shells that inherit PS1.
  if builtin shopt -q promptvars; then __fnsh_app_mark=$__fnsh_variable; else __fnsh_app_mark=$__fnsh_app_label; fi
  PS1=$__fnsh_app_mark$PS1
  return "$__fnsh_status"
}

shopt "$__fnsh_app_aliases" expand_aliases
if [[ $- == *i* ]]; then
  __fnsh_app_file=~/.bashrc
else
  if [[ -n ${__fnsh_app_borrowed+set} ]]; then BASH_ENV=$__fnsh_app_borrowed; else unset BASH_ENV; fi
  unset __fnsh_app_borrowed
  # BASH_ENV is code by definition: bash itself would have expanded it.
  eval "__fnsh_app_file=\"${BASH_ENV-}\""
  [[ $__fnsh_app_file != \~/* ]] || __fnsh_app_file=~/${__fnsh_app_file#??}
  [[ $__fnsh_app_file == */* ]] || __fnsh_app_file=./$__fnsh_app_file
fi
if [[ -e $__fnsh_app_file && ! -d $__fnsh_app_file ]]; then . "$__fnsh_app_file"; fi
__fnsh_app_start
