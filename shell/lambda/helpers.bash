# shellcheck shell=bash
# Faster forms of functions in helpers.sh and escapes.sh. The operators that bash 3.2 lacks fail there only when they are reached.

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

__fnsh_expands_once() {
  shopt -q assoc_expand_once 2>/dev/null
}

__fnsh_is_short_text() {
  __fnsh_is_short_ascii "$1" && return 0
  ((${#1} < 500)) || return 1
  local LC_ALL=C rest=$1 more=$'[\200-\277]' start
  for start in $'[\302-\337]' $'[\341-\354\356\357]'"$more" $'\340[\240-\277]' $'\355[\200-\237]' $'\360[\220-\277]'"$more"; do
    rest=${rest//$start$more/.}
  done
  __fnsh_is_short_ascii "$rest"
}

__fnsh_url_bytes() {
  ((${#1} < 500)) || { __fnsh_respell url "$1"; return; }
  local LC_ALL=C at byte
  __fnsh_result=
  for ((at = 0; at < ${#1}; at++)); do
    byte=${1:at:1}
    [[ $byte == [A-Za-z0-9._~-] ]] || { printf -v byte %d "'$byte" && printf -v byte %%%02X "$((byte & 255))"; }
    __fnsh_result+=$byte
  done
}
