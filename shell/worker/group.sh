# shellcheck shell=sh
# Starts many workers at once, since a small shell forks several times as fast as Node does. Linux only.
# fnsh runs the members as the stages of one pipeline: with `&` they would ignore SIGINT and SIGQUIT for good.
# It hears "PLACE started PID" and "PLACE exited STATUS" on descriptor 3.

# PLACE TAG STDIN STDOUT STDERR COMMAND…. The streams are fnsh's own descriptors, as /proc names them.
__fnsh_member() {
  # A signal to the terminal's group is the worker's to answer, and its status must still be told.
  trap : HUP INT QUIT TERM
  (
    export __fnsh_worker="$2"
    exec <"$3" >"$4" 2>"$5"
    read -r __fnsh_pid __fnsh_rest </proc/self/stat || exit
    echo "$1 started $__fnsh_pid" >&3
    shift 5
    exec "$@" 3>&-
  )
  echo "$1 exited $?" >&3
}

trap : HUP INT QUIT TERM
exec 3>&1
