# shellcheck shell=bash
# bash has no noglob. At a prompt, a command is an alias that ends in "#", which hides the rest of the line from the
# parser, and reads that line from the history. Behind the alias is a function that takes ordinary arguments.

__fnsh_calc() {
  local IFS=' '
  __fnsh_calc_step "$1" "${*:2}"
}

__fnsh_calc_typed() {
  local __fnsh_text __fnsh_fault
  if __fnsh_calc_read_line "$1"; then
    __fnsh_calc_step "$1" "$__fnsh_text"
  else
    builtin printf "fnsh: %s; write \\\\%s 'EXPR' instead\n" "$__fnsh_fault" "$1" >&2
    return 2
  fi
}

# "/" cannot be an alias, so its words have been matched against file names. The line has them as they were typed.
__fnsh_calc_divide() {
  local __fnsh_text __fnsh_fault __fnsh_product='^[[:alnum:]_.$ +/*-]*[*][[:alnum:]_.$ +/*-]*$'
  if [[ $- == *i* ]] && __fnsh_calc_read_line / 3 && [[ $__fnsh_text =~ $__fnsh_product ]]; then
    __fnsh_calc_step / "$__fnsh_text"
  else
    __fnsh_calc / "$@"
  fi
}

# Sets __fnsh_text to what was typed after the command $1, or __fnsh_fault to why that cannot be known.
# $2 is how many of our own functions are running.
__fnsh_calc_read_line() {
  local __fnsh_entry __fnsh_pattern="(^ *[0-9]+[* ] |[;&|])[[:blank:]]*[$1]([[:blank:](].*)?;?$"
  case $1 in int) __fnsh_pattern=${__fnsh_pattern/\[int\]/int} ;; esac
  __fnsh_fault="the calculator reads its line from the history, and this line is not there"
  [[ -o history ]] || return
  __fnsh_entry=$(__fnsh_calc_last_entry)
  __fnsh_calc_allow_repeat "$__fnsh_entry"
  # "history -p" takes the current line off the list, if and only if it was put there.
  [[ $__fnsh_entry != "$(builtin history -p '' >/dev/null && __fnsh_calc_last_entry)" ]] || return
  __fnsh_fault="the calculator's command must be the last on a line typed at the prompt"
  [[ ${#FUNCNAME[@]} -eq ${2-2} && $__fnsh_entry =~ $__fnsh_pattern ]] || return
  __fnsh_text=${BASH_REMATCH[2]-}
  [[ $__fnsh_text != *$'\n'* ]] || return
  __fnsh_text=${__fnsh_text%%[[:blank:]]#*}
  __fnsh_text=${__fnsh_text%;}
  [[ $__fnsh_text != *\;* ]]
}

__fnsh_calc_last_entry() {
  HISTTIMEFORMAT='' builtin history 1
}

# A line dropped as a repeat looks the same as one dropped for a leading space, so ignoredups is lifted for as long
# as the entry $1 is the newest. No other line's fate changes.
__fnsh_calc_allow_repeat() {
  __fnsh_calc_newest=$1
  [[ ${HISTCONTROL-} == *ignoredups* || ${HISTCONTROL-} == *ignoreboth* ]] || return 0
  __fnsh_calc_control=$HISTCONTROL
  HISTCONTROL=${HISTCONTROL//ignoreboth/ignorespace}
  HISTCONTROL=${HISTCONTROL//ignoredups/}
  __fnsh_calc_lifted=$HISTCONTROL
  if [[ ${PROMPT_COMMAND[*]-} != *__fnsh_calc_restore* ]]; then
    PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'__fnsh_calc_restore 2>/dev/null'
  fi
}

__fnsh_calc_restore() {
  local __fnsh_status=$?
  if [[ ${__fnsh_calc_control-} && $(__fnsh_calc_last_entry) != "$__fnsh_calc_newest" ]]; then
    if [[ ${HISTCONTROL-} == "$__fnsh_calc_lifted" ]]; then HISTCONTROL=$__fnsh_calc_control; fi
    __fnsh_calc_control=
  fi
  return "$__fnsh_status"
}

# Prints each set variable that the text names, and its value.
__fnsh_calc_variables() {
  local IFS=' ' __fnsh_name
  for __fnsh_name in ${1//[![:alnum:]_]/ }; do
    if [[ $__fnsh_name != [0-9]* && $__fnsh_name != *[![:ascii:]]* && ${!__fnsh_name+set} ]]; then
      builtin printf '%s\0' "$__fnsh_name" "${!__fnsh_name}"
    fi
  done
}

__fnsh_calc_keep() {
  z=$1 __fnsh_calc_shown=$1 __fnsh_calc_exact=$2
}

# shellcheck disable=SC2139 # Each alias is meant to hold its own name.
__fnsh_calc_define() {
  local __fnsh_name
  z=${z-0}
  for __fnsh_name in ',' z + - '*' int 0 1; do
    __fnsh_is_free "$__fnsh_name" || continue
    # No function can be named by digits, nor in POSIX mode by a sign.
    if [[ $__fnsh_name != [01] && ! -o posix ]]; then
      builtin eval "function $__fnsh_name { __fnsh_calc '$__fnsh_name' \"\$@\"; }"
    fi
    if [[ $__fnsh_name != [01] && $- == *i* ]]; then
      builtin alias -- "$__fnsh_name=__fnsh_calc_typed '$__fnsh_name' #"
    else
      builtin alias -- "$__fnsh_name=__fnsh_calc '$__fnsh_name'"
    fi
  done
  if [[ ! -o posix ]] && __fnsh_is_free /; then builtin eval 'function / { __fnsh_calc_divide "$@"; }'; fi
}
__fnsh_calc_define
