# shellcheck shell=sh
# What --copy adds to a worker. remote.sh names its private folder in $__fnsh_copies, and removes that at the end.
# fnsh sends steps in one group, and nothing more until a mark answers, since both a shell and `head` read ahead.
# shellcheck disable=SC2154

__fnsh_failed=0 __fnsh_has_folder=

# NUMBER COMMAND…. After a step that fails, the rest are skipped.
__fnsh_step() {
  [ "$__fnsh_failed" = 0 ] || return 0
  __fnsh_failed=$1
  shift
  if "$@"; then __fnsh_failed=0; fi
}

__fnsh_end_steps() {
  command echo __fnsh_markC "$__fnsh_failed"
  __fnsh_failed=0
}

# UMASK FOLDER…, all within the private one. The item runs in the first.
__fnsh_enter() {
  [ -z "$1" ] || umask "$1"
  shift
  [ -n "$__fnsh_has_folder" ] || command mkdir -m 700 "$__fnsh_copies" || return
  __fnsh_has_folder=1
  command cd "$__fnsh_copies" && command mkdir -p "$@" && command cd "$1" || return
}

# PATH BYTES. The bytes must all be consumed, even on a full disk, or the shell would read them as commands.
__fnsh_receive() {
  {
    {
      command echo __fnsh_markW 0 >&3
      [ "$2" = 0 ] || command head -c "$2" || kill -s KILL "$$"
    } | (
      command cat >|"$1" && exit
      command cat >/dev/null
      exit 1
    )
  } 3>&1
}

# MODE PATH
__fnsh_set_mode() {
  command chmod "$1" "$2"
}

# PATH. An old target gets a date that no work would give it, so that it cannot pass for a new one.
__fnsh_backdate() {
  command touch -t 198002030405.06 "$1" "$__fnsh_copies/long-ago"
}

# INDEX PARAMETER…. In a subshell, so that no error in the lambda can keep the mark from coming.
__fnsh_run_copied() {
  # shellcheck disable=SC2034
  FNSH_INDEX=$1
  shift
  (__fnsh_lambda "$@") </dev/null
  command echo __fnsh_markI "$?"
}

# PATH
__fnsh_send() {
  __fnsh_size=$(command wc -c <"$1") || return
  command echo __fnsh_markS "${__fnsh_size##* }"
  command cat <"$1" || return
  # stat differs from system to system, and the letters of ls do not.
  __fnsh_letters=$(command ls -ldL "$1") || return
  __fnsh_mode=0
  for __fnsh_bit in 1 2 3 4 5 6 7 8 9; do
    __fnsh_letters=${__fnsh_letters#?}
    case $__fnsh_letters in
      [rwxst]*) __fnsh_mode=$((__fnsh_mode * 2 + 1)) ;;
      *) __fnsh_mode=$((__fnsh_mode * 2)) ;;
    esac
  done
  command echo __fnsh_markF "$__fnsh_mode"
}

__fnsh_exists() {
  [ -e "$1" ]
}

# shellcheck disable=SC3013
__fnsh_has_changed() {
  [ "$1" -nt "$__fnsh_copies/long-ago" ] || [ "$1" -ot "$__fnsh_copies/long-ago" ]
}

__fnsh_is_plain() {
  [ -f "$1" ]
}

# FROM TO
__fnsh_duplicate() {
  command cp "$1" "$2"
}

# PATH…
__fnsh_leave() {
  command cd / || :
  command rm -rf "$@" 2>/dev/null || { command chmod -R u+rwx "$@" && command rm -rf "$@"; } 2>/dev/null
}
