# shellcheck shell=sh
# The guardian is a shell in a session of its own that reads calls of these functions from fnsh.
# However fnsh ends, even by kill -9, that input closes, and the guardian ends the workers that are left.

# The trees to end are $__fnsh_tree_1 to this one, of which any may be empty. One long list would be slow to edit.
__fnsh_trees=0
__fnsh_last_pipes=
# An app shell's private folder, and the process of the user's shell.
__fnsh_folder=
__fnsh_shell=
# A command for when all the workers have gone.
__fnsh_exit_command=
# The milliseconds that launchers get to end by themselves, if their far sides have files to remove.
__fnsh_cleanup_timeout=

__fnsh_list_watched() {
  __fnsh_watched='' __fnsh_number=0
  while [ "$((__fnsh_number += 1))" -le "$__fnsh_trees" ]; do
    eval "__fnsh_watched=\"\$__fnsh_watched \$__fnsh_tree_$__fnsh_number\""
  done
}

# FUNCTION TREE…. In the background, so that one tree's grace holds up no other work.
__fnsh_end_meanwhile() {
  {
    "$@"
    shift
    echo __fnsh_ended "$@"
  } </dev/null &
}

# Node can make only sockets for a child, and /dev/stdout cannot be opened on a socket.
# PATH…, all with one stem. fnsh opens the pipes and removes their names before it asks for more.
__fnsh_make_pipes() {
  __fnsh_last_pipes=${1%.*}
  # Without `command eval`, dash would exit if it could not fork.
  command eval 'mkfifo -m 600 "$@"' 2>&1
}

__fnsh_clean_up() {
  __fnsh_list_watched
  # The first is made first and removed last.
  [ ! -p "$__fnsh_last_pipes.1" ] || rm -f "$__fnsh_last_pipes".*
  [ -z "$__fnsh_shell" ] || kill -s HUP "$__fnsh_shell"
  # shellcheck disable=SC2034,SC2086
  [ -z "$__fnsh_cleanup_timeout" ] || (__fnsh_grace=$__fnsh_cleanup_timeout && __fnsh_await_trees $__fnsh_watched)
  # shellcheck disable=SC2086
  __fnsh_end_trees $__fnsh_watched $__fnsh_shell
  wait
  eval "$__fnsh_exit_command"
  [ -z "$__fnsh_folder" ] || rm -rf "$__fnsh_folder"
}

trap __fnsh_clean_up EXIT
trap '' PIPE HUP INT TERM
