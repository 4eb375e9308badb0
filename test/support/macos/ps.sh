#!/bin/sh
# The ps of macOS, made of procps: -E shows the environment, and there is no column for the session.
unset LD_PRELOAD
for word; do
  shift
  case $word in
    -E) word=e ;;
    -ww) word=ww ;;
    sid= | axe*)
      echo "ps: $word: not on macOS" >&2
      exit 1
      ;;
  esac
  set -- "$@" "$word"
done
exec /bin/ps "$@"
