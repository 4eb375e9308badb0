# The part of `fnsh init` that is zsh's own.

typeset -ga __fnsh_keys __fnsh_fingerprints
typeset -g __fnsh_entries __fnsh_names

__fnsh_is_program() {
  builtin whence -p -- "$1" >/dev/null
}

# Runs fnsh with the arguments and this shell's world on a pipe: no command line would hold them, or hide them.
__fnsh_call() {
  local __fnsh_options="${(j: :)${(@kv)options[@]}}"
  emulate -L zsh
  local __fnsh_program=fnsh __fnsh_prefix=()
  __fnsh_locate
  # zsh cannot suspend a command substitution, and would wait for ever for a program that stopped in one.
  if [[ -o interactive && -z ${__fnsh_is_job-} && "${zsh_eval_context[*]}" == *cmdsubst* ]]; then
    __fnsh_prefix=(/bin/sh -c 'trap "" TSTP; exec "$@"' sh)
  fi
  command "${__fnsh_prefix[@]}" "$__fnsh_program" --caller <(__fnsh_describe "$@")
}

# ARG…. Only zsh's words can hold a NUL, which fnsh itself refuses.
__fnsh_can_pass() {
  [[ "$*" != *$'\0'* ]]
}

# A command substitution ignores Ctrl-Z while its programs do not. Within our own job, it must stop with the rest.
__fnsh_stop_with_job() {
  [[ -n ${__fnsh_is_job-} ]] || return 0
  builtin setopt no_local_traps
  builtin trap '' TSTP
  builtin trap - TSTP
}

# Prints records of four NUL-ended fields, then the arguments. It runs in a subshell.
__fnsh_describe() {
  builtin printf '%s\0' zsh 1 zsh '' options '' "$__fnsh_options" '' separators '' "${${IFS-$' \t\n'}//$'\0'}" ''
  local __fnsh_name __fnsh_type __fnsh_text
  for __fnsh_name __fnsh_type in "${(@kv)parameters}"; do
    case $__fnsh_name:$__fnsh_type in
      fpath:* | cdpath:* | __fnsh_app_folder:*) ;;
      __fnsh_* | *:undefined | *:*special* | *:*hideval*) continue ;;
    esac
    __fnsh_text=
    [[ $__fnsh_type != scalar* ]] || __fnsh_text=${(P)__fnsh_name}
    builtin printf 'variable\0%s\0%s\0' "$__fnsh_name" "${__fnsh_text%%$'\0'*}"
    builtin typeset -p -- "$__fnsh_name"
    builtin printf '\0'
  done
  # With this option a variable can be declared and have no value, and then it is not among the parameters.
  if [[ $__fnsh_options == *'typesettounset on'* ]]; then
    for __fnsh_name in ${${(f)"$(builtin typeset +)"}##* }; do
      [[ $__fnsh_name == [[:alpha:]]* ]] && (( ! ${+parameters[$__fnsh_name]} )) || continue
      builtin printf 'variable\0%s\0\0' "$__fnsh_name"
      builtin typeset -p -- "$__fnsh_name"
      builtin printf '\0'
    done
  fi
  builtin printf 'function\0%s\0%s\0\0' "${(@kv)functions}"
  (( ! $#aliases )) || builtin printf 'alias\0%s\0%s\0\0' "${(@kv)aliases}"
  (( ! $#galiases )) || builtin printf 'global\0%s\0%s\0\0' "${(@kv)galiases}"
  builtin printf '%s\0' arguments "$#" "$@"
} 2>/dev/null

# Leaves in $__fnsh_result the definitions of those names that are functions or aliases.
__fnsh_fingerprint() {
  emulate -L zsh
  local __fnsh_name
  __fnsh_result=
  for __fnsh_name; do __fnsh_result+="${functions[$__fnsh_name]-}:${aliases[$__fnsh_name]-}:"; done
}

__fnsh_with_aliases() {
  "$@"
}

# ITEM…. zsh's eval survives an error, but Ctrl-Z lets the rest of an eval run on, and hangs a command substitution.
__fnsh_run_items() {
  builtin trap - ZERR
  if [[ $__fnsh_traits == *outside* && $__fnsh_traits != *jobs* && -o monitor && $ZSH_SUBSHELL == 0 ]]; then
    __fnsh_as_job __fnsh_run_all "$@"
    __fnsh_last=$?
  elif (( $# > 500 )); then
    __fnsh_loop_in_parts "$@"
  else
    __fnsh_loop "$@"
  fi
}

# ITEM…. After each command zsh walks all the memory that the running function holds, and so its whole list.
__fnsh_loop_in_parts() {
  local __fnsh_count=$# __fnsh_start=1
  local __fnsh_size=$(( __fnsh_count > 50000 ? __fnsh_count / 100 : 500 ))
  while (( __fnsh_start <= __fnsh_count )); do
    __fnsh_loop "${@:$__fnsh_start:$__fnsh_size}" || return
    __fnsh_start=$(( __fnsh_start + __fnsh_size ))
  done
}

__fnsh_run_all() {
  local __fnsh_is_job=1
  __fnsh_loop_in_parts "$@"
  __fnsh_name_failures
  return "$__fnsh_last"
}

# FILE COMMAND…. Leaves the assignments of a subshell in $__fnsh_changes.
__fnsh_run_through() {
  local __fnsh_in __fnsh_back
  exec {__fnsh_in}<"$1" {__fnsh_back}>>"$1"
  command -p rm -f -- "$1"
  shift
  ("$@"; set -- "$?"; __fnsh_print_assignments "$__fnsh_assigns" >&$__fnsh_back; exit "$1")
  set -- "$?"
  IFS='' builtin read -r -d '' -u "$__fnsh_in" __fnsh_changes
  exec {__fnsh_in}<&- {__fnsh_back}>&-
  return "$1"
}

# VARIABLES COMMAND…. Runs the command in a subshell, and takes back only its assignments: to the variables
# named, or to all for *.
__fnsh_run_apart() {
  local __fnsh_changes __fnsh_exit __fnsh_out __fnsh_back __fnsh_assigned="$1"
  exec {__fnsh_out}>&1
  # Without the eval, an error would skip the trap. At a prompt, a comment inside the brackets would be a command.
  __fnsh_changes=$(
    exec {__fnsh_back}>&1
    exec >&$__fnsh_out
    __fnsh_stop_with_job
    trap '__fnsh_print_assignments "$__fnsh_assigned" >&$__fnsh_back' EXIT
    shift
    builtin eval '"$@"'
  )
  __fnsh_exit=$?
  exec {__fnsh_out}>&-
  builtin eval "$__fnsh_changes"
  return "$__fnsh_exit"
}

__fnsh_print_assignments() {
  emulate -L zsh
  if [[ $1 == '*' ]]; then set -- "${(@k)parameters}"; else set -- ${(s: :)1}; fi
  local __fnsh_name
  for __fnsh_name; do
    case $__fnsh_name:${parameters[$__fnsh_name]-undefined} in
      PATH:*) builtin print -r -- "PATH=${(qq)PATH}" ;;
      __fnsh_* | FNSH_(INDEX|SLOT):* | PWD:* | OLDPWD:* | *:undefined | *:*(special|readonly|hideval|tied)*) ;;
      # zsh lists these as "export -x", which it does not accept.
      *:(scalar|integer|float)*-local*-export*) builtin print -r -- "$__fnsh_name=${(Pqq)__fnsh_name}" ;;
      *) builtin typeset -p -- "$__fnsh_name" ;;
    esac
  done
}

# LONG GLOB…
__fnsh_list_functions() {
  emulate -L zsh -o extended_glob
  local __fnsh_name __fnsh_file __fnsh_line __fnsh_lines __fnsh_start __fnsh_glob="(${(j:|:)@[2,-1]})"
  for __fnsh_name in ${(oM)${(k)functions}:#${~__fnsh_glob}~(__fnsh_*|lambda@<->)}; do
    [[ -n $1 ]] || { builtin print -r -- "$__fnsh_name"; continue }
    # zsh remembers the file alone, so the line is that of the last definition in it.
    __fnsh_file=${functions_source[$__fnsh_name]} __fnsh_line=0
    if [[ -f $__fnsh_file && -r $__fnsh_file ]]; then
      __fnsh_lines=("${(@f)"$(<$__fnsh_file)"}")
      __fnsh_start="(function[[:blank:]]##${(b)__fnsh_name}(|[[:blank:]\(]*)|${(b)__fnsh_name}[[:blank:]]#\(\)*)"
      __fnsh_line=${__fnsh_lines[(I)(|*[[:blank:];])$__fnsh_start]}
    fi
    builtin print -r -- "$__fnsh_name"$'\t'"$__fnsh_file:$__fnsh_line"
  done
}
