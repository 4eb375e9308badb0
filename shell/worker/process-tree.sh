# shellcheck shell=sh
# Finds and ends all that a worker started. A tree is named PID:TAG. It holds the process PID, its group and
# session, every process with __fnsh_worker=TAG in its environment, and the descendants of all of those.

# Prints "pid state parent group session" for each process.
__fnsh_processes() {
  if [ -r /proc/self/stat ]; then
    cat /proc/[0-9]*/stat 2>/dev/null
  else
    ps -A -o pid= -o state= -o ppid= -o pgid=
  fi
}

# Prints the living members of the trees. $__fnsh_spared names a process to leave out, with its descendants.
__fnsh_members() {
  __fnsh_roots=
  for __fnsh_tree; do
    __fnsh_roots="$__fnsh_roots ${__fnsh_tree%%:*}"
    case $__fnsh_tree in
      *:?*)
        __fnsh_roots="$__fnsh_roots $(grep -l "__fnsh_worker=${__fnsh_tree#*:}" /proc/[0-9]*/environ 2>/dev/null | tr -c 0-9 ' ')"
        ;;
    esac
  done
  __fnsh_processes | awk -v roots="$__fnsh_roots" -v spared="${__fnsh_spared-}" '
    BEGIN { count = split(roots, list); for (i = 1; i <= count; i++) root[list[i]] = 1 }
    { sub(/ \(.*\) /, " ") }
    $2 !~ /^[ZX]/ { parent[$1] = $3; if ($1 in root || $4 in root || $5 in root) member[$1] = 1 }
    END {
      for (pid in parent) {
        found = 0
        for (above = pid; above in parent && above != spared && steps[pid]++ < 1000; above = parent[above]) {
          if (above in member) found = 1
        }
        if (found && above != spared) print pid
      }
    }'
}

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
