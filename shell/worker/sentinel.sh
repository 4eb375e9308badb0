# shellcheck shell=sh
# The sentinel shares fnsh's process group, and so gets the signals of its terminal. It echoes each line until one ends it.
# shellcheck disable=SC2329,SC2317

# PID. Fails where there is no /proc.
__fnsh_read_stat() {
  read -r __fnsh_stat <"/proc/$1/stat" || return
  # shellcheck disable=SC2086
  set -- ${__fnsh_stat##*) }
  __fnsh_state=$1 __fnsh_parent=$2 __fnsh_flags=$7
}

# PATTERN
__fnsh_is_in_state() {
  # shellcheck disable=SC2254
  __fnsh_read_stat "$PPID" && case $__fnsh_state in $1) ;; *) false ;; esac
}

# Ctrl-Z may stop a child before it has loaded its program. posix_spawn then waits for it, and fnsh can neither go on
# nor stop, so the shell would never get the terminal back. That child runs until fnsh has stopped.
__fnsh_help_to_stop() {
  __fnsh_child=
  __fnsh_looks=0
  # A second Ctrl-Z could stop a `sleep` for good. The wait is short, unless a host program takes the signal and runs on.
  while __fnsh_is_in_state '[DR]' && [ "$((__fnsh_looks += 1))" -lt 20000 ]; do
    [ "$__fnsh_state" = R ] || __fnsh_continue_unloaded_child
  done
  if [ -n "$__fnsh_child" ] && __fnsh_is_in_state T; then
    kill -s TSTP "$__fnsh_child"
    # `fg` may have come in between.
    __fnsh_is_in_state T || kill -s CONT "$__fnsh_child"
  fi
  __fnsh_was_interrupted=1
}

__fnsh_continue_unloaded_child() {
  __fnsh_pids=
  read -r __fnsh_pids <"/proc/$PPID/task/$PPID/children"
  # Not every kernel lists a process's children.
  for __fnsh_pid in ${__fnsh_pids:-/proc/[0-9]*}; do
    __fnsh_pid=${__fnsh_pid#/proc/}
    __fnsh_read_stat "$__fnsh_pid" || continue
    # 64 is PF_FORKNOEXEC.
    [ "$__fnsh_parent $__fnsh_state $((__fnsh_flags & 64))" = "$PPID T 64" ] || continue
    __fnsh_child=$__fnsh_pid
    kill -s CONT "$__fnsh_child"
  done
}

# bash would ignore the one, and put off the other.
trap 'exit 131' QUIT
trap 'exit 130' INT
trap __fnsh_help_to_stop TSTP TTIN TTOU
cd / || exit
# A trap may make `read` fail, as the end of the input does.
while __fnsh_was_interrupted=; do
  if read -r __fnsh_line; then echo "$__fnsh_line"; else [ -n "$__fnsh_was_interrupted" ] || exit 0; fi
done
