# shellcheck shell=sh
# Finds all that a worker started. A tree is named PID:TAG. It holds the process PID, its group and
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
