# shellcheck shell=sh
# What compiled lambdas call: path modifiers with zsh's results, and the guards on arithmetic.
# Results come back in __fnsh_result, because a command substitution would fork and lose trailing newlines.
# A lambda is sent only the functions that it needs, so each one starts and ends in the first column.

__fnsh_root() {
  case ${1##*/} in
    *.*) __fnsh_result=${1%.*} ;;
    *) __fnsh_result=$1 ;;
  esac
}

__fnsh_extension() {
  case ${1##*/} in
    *.*) __fnsh_result=${1##*.} ;;
    *) __fnsh_result= ;;
  esac
}

__fnsh_unslash() {
  __fnsh_result=$1
  while :; do
    case $__fnsh_result in
      */) __fnsh_result=${__fnsh_result%/} ;;
      *) break ;;
    esac
  done
}

__fnsh_tail() {
  __fnsh_unslash "$1"
  __fnsh_result=${__fnsh_result##*/}
}

__fnsh_head() {
  __fnsh_unslash "$1"
  case $__fnsh_result in
    */*) __fnsh_unslash "${__fnsh_result%/*}" ;;
    *) __fnsh_result= ;;
  esac
  case $__fnsh_result in ?*) return 0 ;; esac
  case $1 in
    //[!/]*) __fnsh_result=// ;;
    /*) __fnsh_result=/ ;;
    *) __fnsh_result=. ;;
  esac
}

# TEXT FROM TO [all]
__fnsh_substitute() {
  __fnsh_result=
  while :; do
    case $1 in *"$2"*) ;; *) break ;; esac
    __fnsh_result=$__fnsh_result${1%%"$2"*}$3
    set -- "${1#*"$2"}" "$2" "$3" "${4-}"
    case $4 in '') break ;; esac
  done
  __fnsh_result=$__fnsh_result$1
}

# Text for the replacement in ${x/pattern/$text}, where bash 5.2 may take an & for the match.
__fnsh_replacement() {
  __fnsh_result=$1
  # shellcheck disable=SC3044
  [ -n "${BASH_VERSION-}" ] && shopt -q patsub_replacement 2>/dev/null || return 0
  # In a variable, the backslashes mean the same under any BASH_COMPAT.
  __fnsh_result='\\&'
  # shellcheck disable=SC3060
  __fnsh_result=${1//[\&\\]/$__fnsh_result}
}

__fnsh_lower() {
  __fnsh_recase "$1" ABCDEFGHIJKLMNOPQRSTUVWXYZ abcdefghijklmnopqrstuvwxyz L
}

__fnsh_upper() {
  __fnsh_recase "$1" abcdefghijklmnopqrstuvwxyz ABCDEFGHIJKLMNOPQRSTUVWXYZ U
}

# TEXT FROM TO CASE, for shells with no operator for it. Letters beyond ASCII take a sed that knows \L and \U.
__fnsh_recase() {
  case $1 in
    *[!\ -~]*)
      if [ "$(echo aA | sed "s/.*/\\$4&/" 2>/dev/null | tr "$3" "$2")" = "$(echo aA | tr "$3" "$2")" ]; then
        __fnsh_result=$(printf '%s.\n' "$1" | sed "s/[[:alpha:]]/\\$4&/g")
        __fnsh_result=${__fnsh_result%.}
        return 0
      fi
      ;;
  esac
  __fnsh_result=
  while [ -n "$1" ]; do
    set -- "${1#?}" "$2" "$3" "${1%"${1#?}"}"
    case $2 in
      *"$4"*)
        __fnsh_left=${2%%"$4"*} __fnsh_letters=$3
        while [ -n "$__fnsh_left" ]; do __fnsh_left=${__fnsh_left#?} __fnsh_letters=${__fnsh_letters#?}; done
        __fnsh_result=$__fnsh_result${__fnsh_letters%"${__fnsh_letters#?}"}
        ;;
      *) __fnsh_result=$__fnsh_result$4 ;;
    esac
  done
}

# Accepts a decimal number, and gives it back without the leading zeros that a shell would take for octal.
__fnsh_number() {
  case $1 in
    '' | 0?* | *[!0123456789]*) ;;
    *) __fnsh_result=$1 && return 0 ;;
  esac
  __fnsh_result=${1#"${1%%[![:blank:]]*}"}
  __fnsh_result=${__fnsh_result%"${__fnsh_result##*[![:blank:]]}"}
  set -- "$1" "${__fnsh_result%%[!-]*}" "${__fnsh_result#[-+]}"
  case $3 in
    '' | . | *[!0123456789.]* | *.*.*) __fnsh_refuse 'not a number' "$1" || return 1 ;;
    *.*) __fnsh_fraction "$1" || return 1 ;;
  esac
  __fnsh_result=${3#"${3%%[!0]*}"}
  case $__fnsh_result in '' | .*) __fnsh_result=0$__fnsh_result ;; esac
  __fnsh_result=$2$__fnsh_result
}

# Only zsh and ksh have floats. In bash a test on one would just say no, and filter would lose the item and succeed.
__fnsh_fraction() {
  [ -n "${ZSH_VERSION-}${KSH_VERSION-}" ] ||
    __fnsh_refuse 'not a whole number' "$1" '; for fractions use an a form, such as filtera or mapa'
}

# TEXT DIGITS, for what follows a base such as 16#.
__fnsh_digits() {
  __fnsh_result=$1
  case $1 in
    '' | *[!$2]*) __fnsh_refuse 'not a number' "$1" ;;
  esac
}

# For a value made from an item: it may be a sum, but may hold no name, which the shell would go on to evaluate.
__fnsh_inert() {
  __fnsh_result=$1
  case $1 in
    0[xX]*[!0123456789abcdefABCDEF]*) ;;
    0[xX]*) return 0 ;;
    *[!0123456789[:space:].+*/%\(\)-]*) ;;
    *[0123456789].* | *.[0123456789]*) __fnsh_fraction "$1"; return ;;
    *) return 0 ;;
  esac
  __fnsh_refuse 'not a number' "$1"
}

# As __fnsh_inert, from within an expression. The stray bracket makes the expression fail.
__fnsh_inert_output() {
  if __fnsh_inert "$1"; then printf '%s' "$1"; else printf ')' && return 1; fi
}

# Where an item names a variable, a subscript in it would be evaluated.
__fnsh_name() {
  __fnsh_result=$1
  case ${1%%=*} in
    *\[*[!0123456789]*\]* | *\[*[!0123456789\]]) __fnsh_refuse 'not a variable name' "$1" ;;
  esac
}

# ARRAY SUBSCRIPT [twice]. The key of an associative array is text, except that an expression expands it twice.
__fnsh_subscript() {
  case $2 in
    '' | 0?* | *[!0123456789]*) ;;
    *) __fnsh_result=$2 && return 0 ;;
  esac
  __fnsh_is_associative "$1" || { __fnsh_number "$2"; return; }
  __fnsh_result=$2
  case ${3+$2} in
    *[\$\`\\\"\'\[\]]*) __fnsh_refuse 'not safe as a key in arithmetic' "$2" ;;
  esac
}

# The same for a command's output. What it prints for a refused key is no subscript to the shell.
__fnsh_subscript_output() {
  if ! __fnsh_is_associative "$1"; then
    __fnsh_inert_output "$2"
  elif __fnsh_subscript "$@"; then
    printf '%s' "$2"
  else
    printf '%s' "${ZSH_VERSION+]}"
  fi
}

__fnsh_is_associative() {
  case $(eval "typeset -p $1" 2>/dev/null) in
    "typeset -A "* | "declare -A"*) return 0 ;;
  esac
  return 1
}

# STATUS LAST. Gives a command the $? and $_ that it would have seen without the guards before it.
__fnsh_restore_status() {
  return "$1"
}

# ARRAY FIRST STATUS…. Leaves in $__fnsh_plan an expression that puts a pipeline's statuses back.
__fnsh_plan_statuses() {
  __fnsh_plan=0 __fnsh_array=$1 __fnsh_count=$2
  shift 2
  for __fnsh_each; do
    __fnsh_plan="$__fnsh_plan, ${__fnsh_array}[$__fnsh_count] = $__fnsh_each"
    __fnsh_count=$((__fnsh_count + 1))
  done
}

# FAULT TEXT [ADVICE]
__fnsh_refuse() {
  __fnsh_result=
  while :; do
    case $2 in *[[:cntrl:]]*) ;; *) break ;; esac
    __fnsh_result="$__fnsh_result${2%%[[:cntrl:]]*}?"
    set -- "$1" "${2#*[[:cntrl:]]}" "${3-}"
  done
  printf 'fnsh: %s: "%.200s"%s\n' "$1" "$__fnsh_result$2" "${3-}" >&2
  return 1
}

# VALUE FAULT. For a part of a path.
__fnsh_filled() {
  [ -z "$1" ] || return 0
  printf 'fnsh: %s%s\n' "${FNSH_INDEX:+item $FNSH_INDEX: }" "$2" >&2
  return 1
}

# The word for bash's `>&`, which expands it once more unless it is a descriptor.
__fnsh_redirection_target() {
  case $* in
    *[!0123456789-]*) __fnsh_substitute "$*" "'" "'\\''" all && printf "'%s'" "$__fnsh_result" ;;
    *) printf %s "$*" ;;
  esac
}
