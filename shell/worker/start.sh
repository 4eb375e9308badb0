# shellcheck shell=sh
# The first thing that a worker is told. __fnsh_read leaves the next N bytes of commands in $__fnsh_text, because
# bash, zsh and ksh would read a script byte by byte. Other shells leave it empty, and read those commands as usual.
# fnsh joins these lines into one.
# shellcheck disable=SC3028,SC3044,SC3045,SC2162

__fnsh_text=;
case ${ZSH_VERSION+zsh}:${BASH_VERSION-}:${KSH_VERSION-} in
  zsh*) __fnsh_read() { LC_ALL=C builtin read -r -u 0 -k "$1" __fnsh_text || exit; } ;;
  :[123].* | :4.0*) __fnsh_read() { :; } ;;
  :?*:* | *\ 93*) __fnsh_read() { LC_ALL=C command read -r -N "$1" __fnsh_text || exit; } ;;
  *) __fnsh_read() { :; } ;;
esac
