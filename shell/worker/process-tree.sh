# shellcheck shell=sh
# Finds all that a worker started. A tree is named PID:TAG. It holds the process PID, its group and
# session, every process with __fnsh_worker=TAG in its environment, and the descendants of all of those. Either half may be empty.

# Prints "pid state parent group session" for each process. The ps of macOS knows no session.
__fnsh_processes() {
  if [ -r /proc/self/stat ]; then
    cat /proc/[0-9]*/stat 2>/dev/null
  else
    ps -A -o pid= -o state= -o ppid= -o pgid=
  fi
}

# Prints, on one line, the processes with a tag in their environment. The tags are given as TAG|TAG….
# The brackets keep the search from finding itself.
__fnsh_tagged() {
  if [ -r /proc/self/stat ]; then
    grep -lE "__fnsh_worker[=]($1)" /proc/[0-9]*/environ
  else
    # The first is for macOS, and the second for the BSDs and procps.
    { ps -A -E -ww -o pid= -o command= || ps axeww -o pid= -o command=; } |
      LC_ALL=C awk "/__fnsh_worker[=]($1)/"' { print $1 }'
  fi 2>/dev/null | tr -c 0-9 ' '
}

# Prints the living members of the trees. $__fnsh_spared names a process to leave out, with its descendants.
__fnsh_members() {
  __fnsh_roots='' __fnsh_tags=''
  for __fnsh_tree; do
    __fnsh_roots="$__fnsh_roots ${__fnsh_tree%%:*}"
    case $__fnsh_tree in
      *:?*) __fnsh_tags="$__fnsh_tags|${__fnsh_tree#*:}" ;;
    esac
  done
  [ -z "$__fnsh_tags" ] || __fnsh_roots="$__fnsh_roots $(__fnsh_tagged "${__fnsh_tags#?}")"
  __fnsh_processes | LC_ALL=C awk -v roots="$__fnsh_roots" -v spared="${__fnsh_spared-}" '
    BEGIN { count = split(roots, list); for (i = 1; i <= count; i++) root[list[i]] = 1 }
    { sub(/ \(.*\) /, " ") }
    $2 !~ /^[ZX]/ { parent[$1] = $3; if (($1 in root) || ($4 in root) || ($5 in root)) member[$1] = 1 }
    END {
      for (pid in parent) {
        found = 0
        for (above = pid; (above in parent) && above != spared && steps[pid]++ < 1000; above = parent[above]) {
          if (above in member) found = 1
        }
        if (found && above != spared) print pid
      }
    }'
}
