# shellcheck shell=bash
# `fnsh init --check`. It looks at the names as they are now, so init records nothing, and a name that was
# replaced later shows too.

__fnsh_wants_check() {
  local __fnsh_word='' __fnsh_wanted=1
  shift
  for __fnsh_word; do
    case $__fnsh_word in
      --check) __fnsh_wanted=0 ;;
      bash | zsh | --calc | --autoload) ;;
      *) return 1 ;;
    esac
  done
  return "$__fnsh_wanted"
}

__fnsh_check_names() {
  __fnsh_check_group 'short names' __fnsh_short_names TEST
  if builtin typeset -f __fnsh_calc_step >/dev/null; then
    __fnsh_calc_with_names __fnsh_check_group calculator
  else
    builtin printf '%s\n' 'calculator: not loaded; init --calc adds it'
  fi
}

# TITLE NAME…
__fnsh_check_group() {
  local __fnsh_title="$1" __fnsh_name='' __fnsh_reason='' __fnsh_whole=1
  shift
  for __fnsh_name; do
    __fnsh_reason=$(__fnsh_holder "$__fnsh_name")
    [ -n "$__fnsh_reason" ] || continue
    __fnsh_whole=''
    builtin printf '%s: "%s" is left out: %s\n' "$__fnsh_title" "$__fnsh_name" "$__fnsh_reason"
  done
  [ -z "$__fnsh_whole" ] || builtin printf '%s: all defined\n' "$__fnsh_title"
}

# Prints what has the name $1, or nothing if fnsh has it.
__fnsh_holder() {
  local __fnsh_text='' __fnsh_what=''
  if __fnsh_text=$(builtin alias -- "$1" 2>/dev/null); then
    __fnsh_what="an alias has the name (${__fnsh_text#alias })"
  elif __fnsh_text=$(builtin typeset -f -- "$1" 2>/dev/null); then
    case $__fnsh_text in *__fnsh_*) return 0 ;; esac
    __fnsh_what=$(__fnsh_list_functions 1 "${1/\*/[*]}") || :
    __fnsh_what="a function has the name (${__fnsh_what#*$'\t'})"
  else
    case $(command -v -- "$1") in
      '') __fnsh_what='it was removed, or the shell in this mode allows no such name' ;;
      */*) __fnsh_what="a program has the name ($(command -v -- "$1"))" ;;
      *) __fnsh_what='a builtin or reserved word has the name' ;;
    esac
  fi
  case $__fnsh_text in *__fnsh_*) ;; *) builtin printf '%s\n' "$__fnsh_what" ;; esac
}
