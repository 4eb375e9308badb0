# shellcheck shell=sh
# Signals and ends the trees that process-tree.sh finds.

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

# Ends the trees: politely first, and by force after half a second.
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
  for __fnsh_pause in 0.01 0.02 0.05 0.1 0.1 0.2; do
    [ -n "$(__fnsh_members "$@" 2>/dev/null || echo unknown)" ] || return 0
    sleep "$__fnsh_pause" 2>/dev/null || break
  done
  __fnsh_signal_trees KILL "$@"
}
