# shellcheck shell=sh
# The first thing that a worker is told. __fnsh_read leaves the next N bytes of commands in $__fnsh_text, because
# bash, zsh and ksh would read a script byte by byte. Other shells leave it empty, and read those commands as usual.
# fnsh joins these lines into one.
# shellcheck disable=SC3028,SC3043,SC3057,SC3044,SC3045,SC2162

__fnsh_text=;
case ${ZSH_VERSION+zsh}:${BASH_VERSION-}:${KSH_VERSION-} in
  zsh*) __fnsh_read() { LC_ALL=C builtin read -r -u 0 -k "$1" __fnsh_text || exit; } ;;
  :[123].* | :4.0*)
    # There is no `read -N`, and `head` may read too far. dd never does, but may stop short, and pays only for a long
    # text. The first is always read, since the second follows it.
    __fnsh_least=0;
    __fnsh_read() {
      local LC_ALL=C __fnsh_part;
      __fnsh_text=;
      [ "$1" -ge "$__fnsh_least" ] || return 0;
      __fnsh_least=4096;
      while [ "${#__fnsh_text}" -lt "$1" ]; do
        __fnsh_part=$(command -p dd bs="$(($1 - ${#__fnsh_text}))" count=1 2>/dev/null && command echo .);
        [ "${#__fnsh_part}" -gt 1 ] || exit;
        __fnsh_text=$__fnsh_text${__fnsh_part:0:${#__fnsh_part}-1};
      done;
    } ;;
  :?*:* | *\ 93*) __fnsh_read() { LC_ALL=C command read -r -N "$1" __fnsh_text || exit; } ;;
  *) __fnsh_read() { :; } ;;
esac
