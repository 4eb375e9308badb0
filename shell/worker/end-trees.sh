# shellcheck shell=sh
# Signals and ends the trees that process-tree.sh finds.
# fnsh sets $__fnsh_grace to the milliseconds that a tree has to end by itself.
# shellcheck disable=SC2154

# SIGNAL TREE…
__fnsh_signal_trees() {
  __fnsh_signal=$1
  shift
  __fnsh_found=$(__fnsh_members "$@" 2>/dev/null)
  # Groups too: they need no awk, and take in a process that was born while the list was made.
  if [ -z "${__fnsh_spared-}" ]; then
    for __fnsh_tree; do kill -s "$__fnsh_signal" -- "-${__fnsh_tree%%:*}" 2>/dev/null; done
  fi
  for __fnsh_pid in $__fnsh_found; do kill -s "$__fnsh_signal" "$__fnsh_pid" 2>/dev/null; done
}

# Succeeds once the trees have gone, and fails when their grace is over.
__fnsh_await_trees() {
  __fnsh_waited=0 __fnsh_pause=10
  while [ -n "$(__fnsh_members "$@" 2>/dev/null || echo unknown)" ]; do
    [ "$__fnsh_waited" -lt "$__fnsh_grace" ] || return 1
    __fnsh_digits=$((1000 + __fnsh_pause))
    # POSIX promises only whole seconds.
    sleep "0.${__fnsh_digits#1}" 2>/dev/null || { __fnsh_pause=1000 && sleep 1; }
    __fnsh_waited=$((__fnsh_waited + __fnsh_pause))
    __fnsh_pause=$((__fnsh_pause < 50 ? 2 * __fnsh_pause : 90))
  done
}

# Ends the trees: politely first, and by force after their grace.
__fnsh_end_trees() {
  [ "$#" -gt 0 ] || return 0
  # Stopped, a parent can neither start another child nor die and hide the ones that it has.
  __fnsh_signal_trees STOP "$@"
  # shellcheck disable=SC2086
  set -- "$@" $__fnsh_found
  __fnsh_signal_trees TERM "$@"
  # shellcheck disable=SC2086
  set -- "$@" $__fnsh_found
  for __fnsh_pid; do kill -s CONT "${__fnsh_pid%%:*}" 2>/dev/null; done
  __fnsh_await_trees "$@" || __fnsh_signal_trees KILL "$@"
}

# For trees that have had the terminal's Ctrl-C. SIGTERM would cut their handlers short.
__fnsh_end_interrupted_trees() {
  # shellcheck disable=SC2046
  set -- "$@" $(__fnsh_members "$@" 2>/dev/null)
  __fnsh_await_trees "$@" || __fnsh_end_trees "$@"
}
