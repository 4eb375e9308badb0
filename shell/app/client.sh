# shellcheck shell=sh
# Runs one command of an application, with no process unless there is much to copy.
#
# The client claims a numbered channel by creating N.request, which holds its arguments, and tells the server on the
# shared pipe `notices`. The server answers on the pipe N.reply, a line for each step. It keeps that pipe open, so its
# death ends the client's read; and it writes an empty line now and then, so the client's death fails its write.
# shellcheck disable=SC3043

# FOLDER WORD…. Every command here costs a twentieth of the whole call, so the usual way is kept short.
__fnsh_app() {
  # Without the trap, zsh gives 0 for a read that Ctrl-C interrupted.
  case ${ZSH_VERSION-} in ?*) emulate -L sh && trap 'return 130' INT ;; esac
  local __fnsh_folder="$1" __fnsh_channel=0 __fnsh_path="$1/channels/0" __fnsh_flags="$-" __fnsh_exit=0 __fnsh_line=0
  shift
  [ -t 1 ] && __fnsh_line=1
  set -C
  until { printf '%s\0' "$__fnsh_line" "$PWD" "$@" >"$__fnsh_path.request"; } 2>/dev/null; do
    # The file may also have gone since the claim failed, so one failure proves nothing.
    [ -e "$__fnsh_path.request" ] || [ "$((__fnsh_exit += 1))" -lt 20 ] || break
    __fnsh_path=$__fnsh_folder/channels/$((__fnsh_channel += 1))
  done
  case $__fnsh_flags in *C*) ;; *) set +C ;; esac
  [ "$__fnsh_exit" != 20 ] && [ -p "$__fnsh_path.reply" ] || __fnsh_app_await_channel || return
  {
    echo "$__fnsh_channel run" >&4
    __fnsh_app_follow && __fnsh_exit=0 || __fnsh_exit=$?
    [ "$__fnsh_line" = I ] || echo "$__fnsh_channel done" >&4
  } 3<"$__fnsh_path.reply" 4<>"$__fnsh_folder/notices" || return
  return "$__fnsh_exit"
}

__fnsh_app_notify() {
  echo "$__fnsh_channel $1" 1<>"$__fnsh_folder/notices"
}

__fnsh_app_await_channel() {
  [ "$__fnsh_exit" = 20 ] || __fnsh_app_notify grow
  while [ "$__fnsh_exit" != 20 ] && [ -e "$__fnsh_path.request" ]; do
    [ ! -p "$__fnsh_path.reply" ] || return 0
    command -p sleep 0.01
  done
  echo "fnsh: the application has ended, or its folder is full" >&2
  return 1
}

__fnsh_app_follow() {
  while IFS= read -r __fnsh_line <&3; do
    case $__fnsh_line in
      l*)
        printf '%s\n' "${__fnsh_line#?}"
        return
        ;;
      o*) printf '%s\n' "${__fnsh_line#?}" || return ;;
      p*) printf '%s' "${__fnsh_line#?}" || return ;;
      e*) printf '%s\n' "${__fnsh_line#?}" >&2 ;;
      f*) printf '%s' "${__fnsh_line#?}" >&2 ;;
      s*) return "${__fnsh_line#?}" ;;
      O) __fnsh_app_copy <"$__fnsh_path.output" || return ;;
      E) __fnsh_app_copy <"$__fnsh_path.output" >&2 || return ;;
      I) break ;;
      X | C)
        __fnsh_exit=0
        if [ "$__fnsh_line" = X ]; then set --; else set -- -c "$(command -p cat "$__fnsh_path.command")"; fi
        "$__fnsh_folder/shell" "$@" 3<&- 4>&- || __fnsh_exit=$?
        __fnsh_app_notify "ran $__fnsh_exit"
        ;;
    esac
  done
  if [ "$__fnsh_line" != I ]; then
    echo "fnsh: the application has ended" >&2
    return 1
  fi
  case ${ZSH_VERSION+zsh}$__fnsh_flags in
    zsh*i*)
      # A subshell of zsh does not stop and go on as one job with its child, but sh does.
      /bin/sh -c '__fnsh_folder=$1 __fnsh_channel=$2 __fnsh_path=$1/channels/$2 __fnsh_flags=
        . "$1/client.sh" && __fnsh_app_follow_with_input' sh "$__fnsh_folder" "$__fnsh_channel"
      ;;
    *) (__fnsh_app_follow_with_input) ;;
  esac
}

__fnsh_app_copy() {
  __fnsh_app_notify opened
  command -p cat 3<&- && __fnsh_app_notify drained
}

# Runs in a subshell, where the copy is no job of the user's, and may read the terminal. It must not outlive the command.
# After Ctrl-Z bash goes on without the subshell, so it is the subshell that says "done".
# shellcheck disable=SC2094
__fnsh_app_follow_with_input() {
  # zsh may keep job control here.
  set +m
  exec 6<&0
  # Opened for both first, the pipe cannot block us even if the command has been given up.
  exec 5<>"$__fnsh_path.input" 7>"$__fnsh_path.input" 5>&-
  __fnsh_app_notify feeding
  (PATH=/usr/bin:/bin:$PATH && exec cat <&6 >&7 2>/dev/null 3<&-) &
  __fnsh_copier=$!
  exec 6<&- 7>&-
  trap '{ kill "$__fnsh_copier" && wait "$__fnsh_copier"; } 2>/dev/null || :; echo "$__fnsh_channel done" >&4' EXIT
  trap 'exit 129' HUP
  trap 'exit 130' INT
  trap 'exit 141' PIPE
  trap 'exit 143' TERM
  __fnsh_app_follow
}
