# shellcheck shell=sh
# A worker is a shell that reads its commands from stdin: these definitions, then a lambda, then calls of them.
# It reports in the lambda's own output, with a mark that is random for each worker. fnsh writes the mark in place
# of __fnsh_mark, with a backslash inside, so that not even a listing of these functions prints it whole.
# A line that ends in "# if" and a name is kept only where the run needs it. In place of __fnsh_answer stands a pattern
# for the statuses that answer a verb such as `first`, after which no item may run.

# fnsh sets the setuid bit on the worker's stdout pipe, and clears it to take back the rest of a batch.
__fnsh_ready() {
  set +x
  [ -u /dev/fd/1 ]
  command echo __fnsh_markR "$?"
  command echo __fnsh_markQ 0 >&2
}

# Between groups of items, where a look after each would cost too much.
__fnsh_check_gate() {
  [ -u /dev/fd/1 ] || __fnsh_recalled=1
}

# Runs items that are numbered on from $FNSH_INDEX and have one parameter each.
__fnsh_run_each() {
  [ -z "${__fnsh_recalled-}" ] || return 0
  for __fnsh_item; do
    __fnsh_lambda "$__fnsh_item"
    command echo __fnsh_markI"$?" # if no_answer
    # shellcheck disable=SC2320
    command echo __fnsh_markI"$((__fnsh_ended = $?))" # if answer
    case $__fnsh_ended in __fnsh_answer) __fnsh_recalled=1 && break ;; esac # if answer
    [ -u /dev/fd/1 ] || break # if gate
    FNSH_INDEX=$((FNSH_INDEX + 1)) # if index
  done
}

# INDEX PARAMETER…
__fnsh_run_one() {
  [ -z "${__fnsh_recalled-}" ] || return 0
  FNSH_INDEX=$1
  shift
  __fnsh_lambda "$@"
  command echo __fnsh_markI "$((__fnsh_ended = $?))"
  case $__fnsh_ended in __fnsh_answer) __fnsh_recalled=1 ;; esac # if answer
  [ -u /dev/fd/1 ] || __fnsh_recalled=1 # if gate
}

# A status other than 0 here means that an error in the lambda made the shell drop the rest of the batch.
__fnsh_end_batch() {
  command echo __fnsh_markE "$?"
  command echo __fnsh_markE 0 >&2
  __fnsh_recalled=
}

# INDEX BYTES PARAMETER…. The lambda's stdin is the next bytes of our own, which fnsh sends once it sees the mark. They must
# all be consumed, or the shell would go on to read them as commands.
__fnsh_run_fed() {
  FNSH_INDEX=$1
  command echo __fnsh_markD 0
  { command head -c "$2" || kill -s KILL "$$"; } | (
    shift 2
    (__fnsh_lambda "$@")
    set -- "$?"
    command cat >/dev/null
    exit "$1"
  )
  command echo __fnsh_markI "$?"
}

# INDEX. For many parameters, none empty: a shell splits them several times as fast as it parses them. They are the
# lines of a variable, since each call that passed them on would copy them.
__fnsh_lines=
__fnsh_run_lines() {
  [ -z "${__fnsh_recalled-}" ] || return 0
  FNSH_INDEX=$1 __fnsh_flags=$- __fnsh_separators=$IFS IFS='
'
  set -f
  # shellcheck disable=SC2086
  set -- $__fnsh_lines
  IFS=$__fnsh_separators
  case $__fnsh_flags in *f*) ;; *) set +f ;; esac
  __fnsh_lambda "$@"
  command echo __fnsh_markI "$((__fnsh_ended = $?))"
  case $__fnsh_ended in __fnsh_answer) __fnsh_recalled=1 ;; esac # if answer
  [ -u /dev/fd/1 ] || __fnsh_recalled=1 # if gate
}
