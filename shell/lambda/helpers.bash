# shellcheck shell=bash
# Faster forms of functions in lambda.sh. The operators that bash 3.2 lacks fail there only when they are reached.

__fnsh_lower() {
  if ((BASH_VERSINFO[0] >= 4)); then
    __fnsh_result=${1,,}
  else
    __fnsh_recase "$1" ABCDEFGHIJKLMNOPQRSTUVWXYZ abcdefghijklmnopqrstuvwxyz L
  fi
}

__fnsh_upper() {
  if ((BASH_VERSINFO[0] >= 4)); then
    __fnsh_result=${1^^}
  else
    __fnsh_recase "$1" abcdefghijklmnopqrstuvwxyz ABCDEFGHIJKLMNOPQRSTUVWXYZ U
  fi
}

__fnsh_is_associative() {
  if ((BASH_VERSINFO[0] >= 5)) && [[ $- != *u* ]]; then
    eval "[[ \${$1@a} == A* ]]" && return 0
  fi
  [[ $(declare -p "$1" 2>/dev/null) == 'declare -A'* ]]
}
