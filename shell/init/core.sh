# shellcheck shell=bash
# What `fnsh init` defines in both bash and zsh. It runs under the user's own options and IFS, so every expansion
# is quoted, and every name is private, so that it hides nothing from a lambda.
# shellcheck disable=SC2034,SC2154

__fnsh_node() {
  local __fnsh_program=fnsh
  __fnsh_locate
  command "$__fnsh_program" "$@"
}

__fnsh_is_free() {
  # With aliases off, the type of bash does not see them.
  ! builtin type -- "$1" >/dev/null 2>&1 && ! builtin alias -- "$1" >/dev/null 2>&1
}

__fnsh_main() {
  case ${1-} in
    map | mapf | each | eachf | filter | filterf)
      if [[ $# -gt 2 ]] && { [[ $2 != -* ]] || ! __fnsh_is_option "$2"; }; then
        __fnsh_run_here "$@"
        return
      fi
      ;;
  esac
  case ${1-} in
    functions) __fnsh_functions "$@" ;;
    init) if __fnsh_wants_check "$@"; then __fnsh_check_names; else __fnsh_node "$@"; fi ;;
    closure | rewrite | replay) __fnsh_evaluate "$@" ;;
    trace) if __fnsh_has_option log "$@"; then __fnsh_call "$@"; else __fnsh_evaluate "$@"; fi ;;
    split | __fnsh_verbs) if __fnsh_has_option into "$@"; then __fnsh_into "$@"; else __fnsh_call "$@"; fi ;;
    *) __fnsh_node "$@" ;;
  esac
}

# A lambda may start with a dash if it holds a $, unless that is in the lambda of an option.
__fnsh_is_option() {
  case $1 in
    __fnsh_lambda_options) return 0 ;;
    *\$*) return 1 ;;
    -?*) return 0 ;;
  esac
  return 1
}

# NAME COMMAND ARG…
__fnsh_has_option() {
  local __fnsh_wanted="--$1"
  shift 2
  while [ "$#" -gt 0 ] && __fnsh_is_option "$1"; do
    case $1 in
      "$__fnsh_wanted" | "$__fnsh_wanted"=*) return 0 ;;
      --) break ;;
      __fnsh_valued_options) [ "$#" -lt 2 ] || shift ;;
    esac
    shift
  done
  return 1
}

# For a command whose work is to be done in this shell. fnsh marks the code that it writes for that.
__fnsh_evaluate() {
  local __fnsh_code __fnsh_exit=0
  __fnsh_code=$(__fnsh_call "$@") || __fnsh_exit=$?
  case $__fnsh_code in
    '#fnsh-code'*) builtin eval "$__fnsh_code" || return ;;
    ?*) builtin printf '%s\n' "$__fnsh_code" ;;
  esac
  return "$__fnsh_exit"
}

# COMMAND LAMBDA ITEM…. Leaves in $__fnsh_entry the number of its compiled form, which is made anew
# if a function or alias that it calls has changed, since those decide whether it needs a subshell.
__fnsh_compiled() {
  local __fnsh_key="$1 $2" __fnsh_count=${__fnsh_entries:-0} __fnsh_screens='' __fnsh_many=''
  # An item that could run a command needs a proof, which rests on today's variables and so is not remembered.
  case "${*:3}" in
    *\`*) __fnsh_screens=1 ;;
    *[\$\<\>]*) case "${*:3}" in *[\(\{\[]*) __fnsh_screens=1 ;; esac ;;
  esac
  [ -z "$__fnsh_screens" ] || __fnsh_key="proved $__fnsh_key"
  [[ $# -lt 5000 ]] || __fnsh_many=1 __fnsh_key="many $__fnsh_key"
  __fnsh_entry=$((__fnsh_count < 200 ? __fnsh_count : 200))
  while [ "$__fnsh_entry" -gt 0 ] && [ "${__fnsh_keys[$__fnsh_entry]-}" != "$__fnsh_key" ]; do
    __fnsh_entry=$((__fnsh_entry - 1))
  done
  if [ "$__fnsh_entry" -gt 0 ]; then
    "__fnsh_callees_$__fnsh_entry"
    [ -n "$__fnsh_screens" ] || [ "$__fnsh_result" != "${__fnsh_fingerprints[$__fnsh_entry]}" ] || return 0
  else
    __fnsh_entry=$((__fnsh_count % 200 + 1))
    __fnsh_entries=$((__fnsh_count + 1))
  fi
  __fnsh_keys[__fnsh_entry]=
  __fnsh_with_aliases __fnsh_evaluate compile "$__fnsh_entry" "$1" "$2" "$__fnsh_screens" "$__fnsh_many" || return
  "__fnsh_callees_$__fnsh_entry"
  __fnsh_fingerprints[__fnsh_entry]=$__fnsh_result
  __fnsh_keys[__fnsh_entry]=$__fnsh_key
}

# COMMAND LAMBDA ITEM…. Points out slips, and fails if the user then calls the run off. fnsh itself is asked only about
# a variable that is not set or may be split, and about items that look like its options, or like a command's flags.
__fnsh_hint() {
  local IFS=' ' __fnsh_value='' __fnsh_result='' __fnsh_item=''
  "__fnsh_slips_$__fnsh_entry" ''
  case " ${*:3}" in *' -'[!0-9.]* | *' :::'*) [ -n "$__fnsh_result" ] || __fnsh_look_at_items "${@:3}" ;; esac
  if [ -n "$__fnsh_result" ]; then
    __fnsh_call "$1" __fnsh_hint "${@:2}"
  elif [ -n "$__fnsh_value" ]; then
    builtin printf 'fnsh: hint: %s\n' "$__fnsh_value" >&2 || :
  fi
}

__fnsh_look_at_items() {
  case $1 in -[!0-9.]*) [ ! -p /dev/stdin ] || __fnsh_result=1 ;; esac
  for __fnsh_item; do
    case $__fnsh_item in
      --) __fnsh_result='' && break ;;
      -* | :::*) "__fnsh_slips_$__fnsh_entry" "$__fnsh_item" ;;
    esac
  done
}

# COMMAND ARG…. An array is lost if bash's subshell ends with no command after ours, which only its end can show.
__fnsh_into() {
  __fnsh_evaluate "$@" || return
  if [ -n "${BASH_VERSION-}" ] && [ "${BASH_SUBSHELL:-0}" -gt 0 ] && [ "${FNSH_HINTS-}" != 0 ]; then
    # Until it sets a trap, a subshell lists those of its parent.
    builtin trap - URG
    [ -n "$(builtin trap -p EXIT)" ] || builtin trap '__fnsh_hint_at_into "$BASH_COMMAND"' EXIT
  fi
  : __fnsh_into
}

__fnsh_hint_at_into() {
  case $1 in
    *__fnsh_* | *' --into'*)
      builtin printf '%s\n' 'fnsh: hint: --into set its array in a subshell, which has ended: write fnsh … < <(COMMAND)' >&2
      ;;
  esac
}

# COMMAND LAMBDA ITEM…
__fnsh_run_here() {
  local __fnsh_verb="$1" __fnsh_flags="$-" __fnsh_last=0
  local __fnsh_entry='' __fnsh_item='' __fnsh_result='' __fnsh_value='' __fnsh_exit='' __fnsh_guard='' __fnsh_stopped=''
  [ -z "${ZSH_VERSION-}" ] || builtin setopt local_options no_err_return local_traps
  __fnsh_compiled "$@" || return
  # What the lambda may do and how to call it, from src/caller/in-shell.ts.
  local __fnsh_traits='' __fnsh_assigns='' __fnsh_callee='' __fnsh_advice=''
  "__fnsh_traits_$__fnsh_entry"
  if [[ $__fnsh_traits == *native* ]] && __fnsh_can_pass "$@"; then
    __fnsh_call "$@"
    return
  fi
  if [[ $__fnsh_traits == *slips* || "${*:3}" == *[-:]* ]]; then
    [ "${FNSH_HINTS-}" = 0 ] || __fnsh_hint "$@" || return
  fi
  shift 2
  [ "$1" != -- ] || shift
  local -x FNSH_INDEX=0 FNSH_SLOT=1
  set +e
  local __fnsh_failures=0 __fnsh_named=''
  __fnsh_run_items "$@"
  __fnsh_name_failures
  case $__fnsh_flags in *e*) set -e ;; esac
  return "$__fnsh_last"
}

# ITEM…. Leaves the status of the last failure in $__fnsh_last, and fails if the run is to end.
__fnsh_loop() {
  for __fnsh_item; do
    FNSH_INDEX=$((FNSH_INDEX + 1)) __fnsh_value=''
    # An error in an expansion ends the eval, and not the caller's whole command.
    builtin eval "$__fnsh_callee"' "$__fnsh_item"'
    __fnsh_exit=$?
    case $__fnsh_verb:$__fnsh_exit in
      each*) ;;
      map*) [ "$__fnsh_exit" != 0 ] && [ -z "$__fnsh_value" ] || builtin printf '%s\n' "$__fnsh_value" || __fnsh_exit=1 ;;
      *:0) builtin printf '%s\n' "$__fnsh_item" || __fnsh_exit=1 ;;
      *:"$__fnsh_guard") __fnsh_exit=1 ;;
      *:12[679] | *:1[3-8][0-9] | *:19[012]) ;;
      *) __fnsh_exit=0 ;;
    esac
    [ "$__fnsh_exit" = 0 ] || __fnsh_note_failure
    # With job control, Ctrl-C and Ctrl-Z reach only the item's program, so its status is all that we learn.
    case $__fnsh_exit:$__fnsh_flags in 130:*i* | "$__fnsh_stopped":*m*) return 1 ;; esac
  done
  return 0
}

__fnsh_note_failure() {
  __fnsh_last=$__fnsh_exit __fnsh_failures=$((__fnsh_failures + 1))
  [[ $__fnsh_failures -le 5 && -t 2 ]] || return 0
  __fnsh_value=${__fnsh_item:0:60}
  __fnsh_named="$__fnsh_named  item $FNSH_INDEX (\"${__fnsh_value//[[:cntrl:]]/?}\"): status $__fnsh_exit"$'\n'
}

# As src/cli/verb/failure-list.ts does. A run that was stopped has nothing to add.
__fnsh_name_failures() {
  case $__fnsh_failures:${__fnsh_named:+named}:$__fnsh_last in
    *::* | *:130 | *:"$__fnsh_stopped") ;;
    1:*) builtin printf 'fnsh: %s' "${__fnsh_named#  }" >&2 ;;
    [2-5]:*) builtin printf 'fnsh: %s items failed\n%s' "$__fnsh_failures" "$__fnsh_named" >&2 ;;
    *) builtin printf 'fnsh: %s items failed\n%s  and %s more\n' "$__fnsh_failures" "$__fnsh_named" "$((__fnsh_failures - 5))" >&2 ;;
  esac
  if [[ -n $__fnsh_advice && -n $__fnsh_named && $__fnsh_last == 1 && ${FNSH_HINTS-} != 0 ]]; then
    builtin printf 'fnsh: hint: %s\n' "$__fnsh_advice" >&2
  fi
  __fnsh_named=''
}

# COMMAND…. Runs it in a subshell that Ctrl-Z can stop, which a command substitution is not. Assignments come back in
# a file with no name: a pipe would be held open by any daemon that the command starts.
__fnsh_as_job() {
  local __fnsh_file='' __fnsh_changes='' __fnsh_ending=''
  if [ -z "$__fnsh_assigns" ]; then
    ("$@")
  elif __fnsh_file=$(command -p mktemp "${TMPDIR:-/tmp}/fnsh.XXXXXXXX" 2>/dev/null); then
    __fnsh_run_through "$__fnsh_file" "$@"
    __fnsh_ending=$?
    builtin eval "$__fnsh_changes"
    return "$__fnsh_ending"
  else
    __fnsh_run_apart "$__fnsh_assigns" "$@"
  fi
}

__fnsh_functions() {
  local __fnsh_long=''
  shift
  case ${1-} in
    -l | --long) __fnsh_long=1 && shift ;;
  esac
  case ${1-} in
    --) shift ;;
    -?*)
      __fnsh_node functions "$@"
      return
      ;;
  esac
  [ "$#" -gt 0 ] || set -- '*'
  __fnsh_list_functions "$__fnsh_long" "$@"
}

__fnsh_test() {
  local __fnsh_line=TEST: __fnsh_word=''
  for __fnsh_word; do
    __fnsh_line="$__fnsh_line '"
    while [[ $__fnsh_word == *\'* ]]; do
      __fnsh_line="$__fnsh_line${__fnsh_word%%\'*}'\\''"
      __fnsh_word=${__fnsh_word#*\'}
    done
    __fnsh_line="$__fnsh_line$__fnsh_word'"
  done
  builtin printf '%s\n' "$__fnsh_line"
  "$@"
}

# NAME CODE. Defines a function unless the name is taken, and lists it in $__fnsh_names.
__fnsh_offer() {
  __fnsh_is_free "$1" || return 0
  builtin eval "function $1 { $2 \"\$@\"; }"
  __fnsh_names="${__fnsh_names:- }$1 "
}
