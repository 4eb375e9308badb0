# shellcheck shell=bash
# What completion shares in bash and zsh. __fnsh_load_rows comes from src/caller/init/completion/table.ts.
# shellcheck disable=SC2034,SC2154

# WORD. Leaves the kind of its row in $__fnsh_kind.
__fnsh_find_kind() {
  local __fnsh_row
  __fnsh_kind=
  for __fnsh_row in ${__fnsh_rows[@]+"${__fnsh_rows[@]}"}; do
    case $__fnsh_row in "$1":*) __fnsh_row=${__fnsh_row#*:} && __fnsh_kind=${__fnsh_row%%:*} ;; esac
  done
}

# PROGRAM WORD… CURRENT. Leaves in $__fnsh_kind what CURRENT may be, which is @options for the options in $__fnsh_rows.
__fnsh_classify() {
  local __fnsh_place=@first __fnsh_open=1
  if [ "${1##*/}" = fnsh ] && [ "$#" -gt 2 ]; then shift; fi
  __fnsh_load_rows "${1##*/}"
  [ "${1##*/}" != fnsh ] || __fnsh_place=@commands
  shift
  while [ "$#" -gt 1 ] && [ -n "$__fnsh_open" ] && __fnsh_is_option "$1"; do
    case $1 in
      --) __fnsh_open='' __fnsh_kind='' ;;
      --*) __fnsh_find_kind "$1" ;;
      *) __fnsh_find_kind "-${1#"${1%?}"}" ;;
    esac
    shift
    [ -n "$__fnsh_kind" ] || continue
    [ "$#" -gt 1 ] || return 0
    shift
  done
  [ "$#" -eq 1 ] || __fnsh_place=@rest __fnsh_open=''
  case $__fnsh_open:$__fnsh_place:$1 in
    1:*:--*=*) __fnsh_find_kind "${1%%=*}" ;;
    1:@first:-* | 1:@commands:-*) __fnsh_kind=@options ;;
    ?:@commands:*) __fnsh_kind=@commands ;;
    *) __fnsh_find_kind "$__fnsh_place" ;;
  esac
}

# Leaves in $__fnsh_matches the options or the commands among the rows, as WORD:SUMMARY.
__fnsh_select_rows() {
  local __fnsh_row
  __fnsh_matches=()
  for __fnsh_row in ${__fnsh_rows[@]+"${__fnsh_rows[@]}"}; do
    case $__fnsh_kind:$__fnsh_row in
      @options:-* | @commands:[a-z]*) __fnsh_matches+=("${__fnsh_row%%:*}:${__fnsh_row#*:*:}") ;;
    esac
  done
}
