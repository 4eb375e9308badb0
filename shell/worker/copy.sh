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

# FOLDER…, all within the private one. The item runs in the first.
__fnsh_enter() {
  [ -n "$__fnsh_has_folder" ] || command mkdir -m 700 "$__fnsh_copies" || return
  __fnsh_has_folder=1
  command cd "$__fnsh_copies" && command mkdir -p "$@" && command cd "$1" || return
}

# PATH BYTES [MODE]. The bytes must all be consumed, even on a full disk, or the shell would read them as commands.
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
  } 3>&1 || return
  [ -z "${3-}" ] || command chmod "$3" "$1"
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
  [ ! -x "$1" ]
  command echo __fnsh_markF "$?"
}

__fnsh_exists() {
  [ -e "$1" ]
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
