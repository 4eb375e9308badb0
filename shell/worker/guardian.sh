# shellcheck shell=sh
# The guardian is a shell in a session of its own that reads calls of these functions from fnsh.
# However fnsh ends, even by kill -9, that input closes, and the guardian ends the workers that are left.

__fnsh_watched=' '
__fnsh_last_pipes=
# An app shell's private folder, and the process of the user's shell.
__fnsh_folder=
__fnsh_shell=
# A command for when all the workers have gone.
__fnsh_exit_command=
# The milliseconds that launchers get to end by themselves, if their far sides have files to remove.
__fnsh_cleanup_timeout=

__fnsh_watch() {
  __fnsh_watched="$__fnsh_watched$1 "
}

__fnsh_release() {
  case $__fnsh_watched in
    *" $1 "*) __fnsh_watched="${__fnsh_watched%%" $1 "*} ${__fnsh_watched#*" $1 "}" ;;
  esac
}

# FUNCTION TREE…. In the background, so that one tree's grace holds up no other work.
__fnsh_end_meanwhile() {
  {
    "$@"
    shift
    echo __fnsh_ended "$@"
  } </dev/null &
  shift
  for __fnsh_tree; do __fnsh_release "$__fnsh_tree"; done
}

# Node can make only sockets for a child, and /dev/stdout cannot be opened on a socket.
# PATH…, all with one stem. fnsh opens the pipes and removes their names before it asks for more.
__fnsh_make_pipes() {
  __fnsh_last_pipes=${1%.*}
  # Without `command eval`, dash would exit if it could not fork.
  command eval 'mkfifo -m 600 "$@"' 2>&1
}

__fnsh_clean_up() {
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
