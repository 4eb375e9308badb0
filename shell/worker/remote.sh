# shellcheck shell=sh
# Starts a worker on the far side of a launcher, after process-tree.sh. All that this side can learn of fnsh is
# that stdin has ended, so `tee` stands between it and the worker, and ends the worker's tree when that happens.

# The private folder of --copy, which the worker makes.
__fnsh_remove_copies() {
  [ -z "$__fnsh_copies" ] || rm -rf "$__fnsh_copies" || { chmod -R u+rwx "$__fnsh_copies"; rm -rf "$__fnsh_copies"; }
}

# TAG PRIVATE_FOLDER FALLBACK SHELL…
__fnsh_serve() {
  __fnsh_tag=$1 __fnsh_fell_back=0 __fnsh_copies=
  if [ -n "$2" ]; then
    case ${TMPDIR-} in /*) __fnsh_copies=$TMPDIR/$2 ;; *) __fnsh_copies=/tmp/$2 ;; esac
    export __fnsh_copies
  fi
  shift
  if [ -n "$2" ] && ! command -v "$3" >/dev/null; then
    __fnsh_fell_back=1
    set -- "$2"
  else
    shift 2
  fi
  # With this in its environment, bash lets the worker name the source in its complaints.
  case ${BASH_ENV:+no}:${1##*/} in :bash*) ! command -v env >/dev/null || ! command -v "$1" >/dev/null || set -- env BASH_SOURCE=lambda "$@" ;; esac
  # A worker that was told to exit ends this shell too, and then its background jobs are left alone.
  trap 'exit 0' USR1
  # The copy of stdout keeps the launcher until the tree has been ended.
  exec 3<&0 4>&1
  {
    # With exec, so that no saved copy of stderr keeps srun waiting after the worker has gone.
    exec 2>/dev/null
    [ -z "$__fnsh_copies" ] || trap '__fnsh_remove_copies; exit' HUP TERM
    # Not cat: busybox's uses sendfile, which holds back what comes from a socket. tee may not buffer.
    tee <&3
    exec >/dev/null
    kill -0 "$$" || { __fnsh_remove_copies; exit; }
    # shellcheck disable=SC2016,SC2034
    __fnsh_spared=$(exec sh -c 'echo "$PPID"')
    __fnsh_end_trees "$$:$__fnsh_tag"
    __fnsh_remove_copies
    kill -s KILL -- "-$$"
  } | {
    __fnsh_worker=$__fnsh_tag "$@" 3<&- 4>&-
    set -- "$?"
    __fnsh_remove_copies 2>/dev/null
    # fnsh closes stdin on this mark, and a shell that was still there would then have its tree ended.
    __fnsh_tries=0
    while [ "$1" = 0 ] && [ "$((__fnsh_tries += 1))" -le 100 ] && kill -s USR1 "$$"; do sleep 0.01 || break; done 2>/dev/null
    echo __fnsh_markX "$1"
  } &
  echo __fnsh_markB "$__fnsh_fell_back"
  wait
}
