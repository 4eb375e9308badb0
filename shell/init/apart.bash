# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# bash can neither suspend a function nor survive every error in one. Where either matters, a run in the calling
# shell moves to a subshell, and its assignments are taken back.

# ITEM…
__fnsh_run_items() {
  local __fnsh_trap=''
  # An inherited ERR trap is errexit by another name.
  if [[ $- == *E* ]]; then
    __fnsh_trap=$(builtin trap -p ERR)
    builtin trap - ERR
  fi
  if [[ $__fnsh_traits == *jobs* ]]; then
    # Its background jobs must be this shell's own.
    [[ $- != *m* ]] || __fnsh_stopped=$((128 + $(builtin kill -l TSTP)))
    __fnsh_loop "$@"
  elif [[ $__fnsh_traits == *outside* && $- == *m* && $BASH_SUBSHELL == 0 ]]; then
    __fnsh_as_job __fnsh_survive_errors "$@"
    __fnsh_last=$?
  else
    __fnsh_survive_errors "$@"
  fi
  builtin eval "$__fnsh_trap"
}

# Whether an error in the lambda could end this shell. In a subshell or in POSIX mode, not even eval stops one.
__fnsh_is_at_risk() {
  [[ $__fnsh_traits != *expands* || $- != *u* ]] || return 0
  [[ ! -o posix ]] || return 0
  [[ $BASH_SUBSHELL != 0 ]] && { [[ $__fnsh_traits == *errs* ]] || builtin shopt -q failglob; }
}

# ITEM…. Returns the status of the run.
__fnsh_survive_errors() {
  if ! __fnsh_is_at_risk; then
    __fnsh_loop "$@"
  elif [[ $__fnsh_traits == *outside* ]]; then
    # One at a time, so that the run ends with this shell, and its traps need not wait.
    for __fnsh_item; do
      __fnsh_as_job __fnsh_run_first "$__fnsh_item"
      __fnsh_exit=$? FNSH_INDEX=$((FNSH_INDEX + 1))
      [[ $__fnsh_exit == 0 ]] || __fnsh_note_failure
      case $__fnsh_exit:$__fnsh_flags in 130:*i*) break ;; 141:*) [[ $__fnsh_verb == each* ]] || break ;; esac
    done
  else
    __fnsh_run_in_stretches "$@"
  fi
  __fnsh_name_failures
  return "$__fnsh_last"
}

__fnsh_run_first() {
  __fnsh_last=0
  __fnsh_loop "$1"
  return "$__fnsh_last"
}

# ITEM…. A fork costs as much as many items that run no program, so one subshell goes on until an error ends it.
__fnsh_run_in_stretches() {
  local __fnsh_changes __fnsh_ending
  while [[ $FNSH_INDEX -lt $# ]]; do
    {
      __fnsh_changes=$(
        exec 195>&1 >&196 196>&-
        __fnsh_report_at_exit "$__fnsh_assigns" 'echo "FNSH_INDEX=$FNSH_INDEX __fnsh_last=$__fnsh_last"'
        shift "$FNSH_INDEX"
        __fnsh_loop "$@" || exit 130
      )
    } 196>&1
    __fnsh_ending=$?
    builtin eval "$__fnsh_changes"
    [[ $__fnsh_ending != 0 ]] || break
    # bash may exit with 127 for an unset variable, which would say that a command is missing.
    [[ $__fnsh_ending -gt 128 ]] || __fnsh_ending=1
    __fnsh_last=$__fnsh_ending
    [[ $__fnsh_ending == 1 && -n $__fnsh_changes ]] || break
  done
}

# FILE COMMAND…. Leaves the assignments of a subshell in $__fnsh_changes.
# shellcheck disable=SC2094
__fnsh_run_through() {
  {
    command -p rm -f -- "$1"
    shift
    (__fnsh_run_and_report "$__fnsh_assigns" "$@")
    set -- "$?"
    IFS='' builtin read -r -d '' __fnsh_changes <&194
  } 194<"$1" 195>>"$1"
  return "$1"
}

# VARIABLES COMMAND…. Runs the command in a subshell, and takes back only its assignments.
__fnsh_run_apart() {
  local __fnsh_changes __fnsh_ending
  {
    __fnsh_changes=$(
      exec 195>&1 >&196 196>&-
      __fnsh_run_and_report "$@"
    )
  } 196>&1
  __fnsh_ending=$?
  builtin eval "$__fnsh_changes"
  return "$__fnsh_ending"
}

# VARIABLES COMMAND…
__fnsh_run_and_report() {
  __fnsh_report_at_exit "$1"
  shift
  "$@"
}

# VARIABLES [CODE]. Has this subshell's last act be to print the variables on descriptor 195. They are names, or *
# for all.
__fnsh_report_at_exit() {
  __fnsh_known=$1
  [[ $1 != '*' ]] || __fnsh_known=$(builtin compgen -v)
  # shellcheck disable=SC2064
  builtin trap "{ ${2:+builtin $2;} __fnsh_print_assignments '$1'; } >&195" EXIT
}

__fnsh_print_assignments() {
  [[ -n $1 ]] || return 0
  set +eux -f
  __fnsh_arrays=$'\n'$(builtin compgen -A arrayvar)$'\n' __fnsh_fixed=$(builtin readonly -p)
  __fnsh_exported=$'\n'$(builtin compgen -e)$'\n' IFS=$' \n'
  [[ $1 != '*' ]] || __fnsh_present=$(builtin compgen -v)
  [[ $1 == '*' ]] || __fnsh_present=$1
  for __fnsh_name in $__fnsh_known; do
    __fnsh_is_users "$__fnsh_name" || continue
    builtin declare -p "$__fnsh_name" >/dev/null 2>&1 || [[ $1 != '*' ]] || builtin echo "builtin unset -v $__fnsh_name"
  done
  for __fnsh_name in $__fnsh_present; do
    if ! __fnsh_is_users "$__fnsh_name" || [[ $__fnsh_fixed == *" $__fnsh_name="* ]]; then
      continue
    elif [[ $__fnsh_arrays == *$'\n'"$__fnsh_name"$'\n'* ]]; then
      __fnsh_text=$(builtin declare -p "$__fnsh_name")
      # As an indexed array it would evaluate its keys.
      [[ $__fnsh_text != 'declare -A'* ]] || builtin echo "__fnsh_is_associative $__fnsh_name || declare -gA $__fnsh_name"
      __fnsh_text=${__fnsh_text#declare -* }
      # bash 3.2 lists the elements within quotes.
      [[ $__fnsh_text != "$__fnsh_name='"* ]] || __fnsh_text="builtin eval $__fnsh_text"
      builtin printf '%s\n' "$__fnsh_text"
    elif [ -n "${!__fnsh_name+set}" ]; then
      [[ $__fnsh_exported != *$'\n'"$__fnsh_name"$'\n'* ]] || builtin printf 'export '
      builtin printf '%s=%q\n' "$__fnsh_name" "${!__fnsh_name}"
    fi
  done
}

__fnsh_is_users() {
  case $1 in
    __fnsh_* | _ | BASH* | COMP_* | DIRSTACK | EPOCH* | FNSH_INDEX | FNSH_SLOT | FUNCNAME | GROUPS | HISTCMD | IFS) return 1 ;;
    LINENO | OLDPWD | OPTIND | PIPESTATUS | PWD | RANDOM | SECONDS | SHLVL | SRANDOM) return 1 ;;
  esac
}
