# shellcheck shell=bash
# The part of `fnsh init` that is bash's own. It keeps to what bash 3.2 has.

__fnsh_is_program() {
  builtin type -P "$1" >/dev/null
}

# Runs fnsh with the arguments and this shell's world on a pipe: no command line would hold them, or hide them.
# As a redirection of the program itself, and not of a function, the substitution leaves $! alone.
__fnsh_call() {
  local __fnsh_program=fnsh
  __fnsh_locate
  command "$__fnsh_program" --caller /dev/fd/197 197< <(__fnsh_describe "$@")
}

__fnsh_can_pass() {
  :
}

# Prints records of four NUL-ended fields, then the arguments. It runs in a subshell.
__fnsh_describe() {
  builtin printf '%s\0' bash 1 "$BASH" '' options '' "$SHELLOPTS"
  # bash 3.2 has no BASHOPTS.
  builtin shopt -s
  builtin shopt -p patsub_replacement || :
  builtin printf '\0'
  set +eux -f
  trap - ERR DEBUG RETURN
  __fnsh_separators=${IFS-$' \t\n'} IFS=$'\n'
  builtin printf '%s\0' separators '' "$__fnsh_separators" ''
  for __fnsh_name in $(builtin compgen -v); do
    case $__fnsh_name in __fnsh_app_folder) ;; __fnsh_* | BASH* | _) continue ;; esac
    builtin printf 'variable\0%s\0%s\0' "$__fnsh_name" "${!__fnsh_name}"
    builtin declare -p "$__fnsh_name"
    builtin printf '\0'
  done
  # compgen leaves out a variable that has attributes and no value yet.
  builtin printf 'associative\0\0\0'
  builtin declare -A
  builtin declare -ilnrux
  builtin declare -c
  builtin printf '\0'
  for __fnsh_name in $(builtin compgen -A function); do
    builtin printf 'function\0%s\0\0' "$__fnsh_name"
    builtin declare -f -- "$__fnsh_name"
    builtin printf '\0'
  done
  for __fnsh_name in $(builtin compgen -a); do
    builtin printf 'alias\0%s\0\0' "$__fnsh_name"
    builtin alias -- "$__fnsh_name"
    builtin printf '\0'
  done
  builtin printf '%s\0' arguments "$#" "$@"
} 2>/dev/null

# Leaves in $__fnsh_result the definitions of those names that are functions or aliases.
__fnsh_fingerprint() {
  local __fnsh_name
  __fnsh_result=
  for __fnsh_name; do
    if builtin declare -F -- "$__fnsh_name" || builtin alias -- "$__fnsh_name"; then
      __fnsh_result=$(builtin declare -f -- "$@" || :; builtin alias -- "$@" || :)
      break
    fi
  done >/dev/null 2>&1
}

# A script has aliases off, and a lambda sees them all the same.
__fnsh_with_aliases() {
  local __fnsh_aliases=-u __fnsh_exit=0
  ! builtin shopt -q expand_aliases || __fnsh_aliases=-s
  builtin shopt -s expand_aliases
  "$@" || __fnsh_exit=$?
  builtin shopt "$__fnsh_aliases" expand_aliases
  return "$__fnsh_exit"
}

# LONG GLOB…
__fnsh_list_functions() (
  set +eu -f
  IFS=$'\n' __fnsh_long=$1
  shift
  builtin shopt -s extdebug
  for __fnsh_name in $(builtin compgen -A function); do
    for __fnsh_glob; do
      # shellcheck disable=SC2053
      [[ $__fnsh_name == $__fnsh_glob && $__fnsh_name != __fnsh_* ]] || continue
      __fnsh_place=
      if [ -n "$__fnsh_long" ]; then
        __fnsh_place=$(builtin declare -F -- "$__fnsh_name")
        __fnsh_place=${__fnsh_place#"$__fnsh_name "}
        __fnsh_place=$'\t'${__fnsh_place#* }:${__fnsh_place%% *}
      fi
      builtin printf '%s\n' "$__fnsh_name$__fnsh_place"
      break
    done
  done
)
