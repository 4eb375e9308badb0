# The part of `fnsh init` that is zsh's own.

typeset -ga __fnsh_keys __fnsh_fingerprints
typeset -g __fnsh_entries __fnsh_names

__fnsh_is_program() {
  builtin whence -p -- "$1" >/dev/null
}

# Runs fnsh with the arguments and this shell's world on a pipe: no command line would hold them, or hide them.
__fnsh_call() {
  local __fnsh_options="${(j: :)${(@kv)options[@]}}"
  emulate -L zsh
  __fnsh_node --caller <(__fnsh_describe "$@")
}

# Prints records of four NUL-ended fields, then the arguments. It runs in a subshell.
__fnsh_describe() {
  builtin printf '%s\0' zsh 1 zsh '' options '' "$__fnsh_options" '' separators '' "${${IFS-$' \t\n'}//$'\0'}" ''
  local __fnsh_name __fnsh_type __fnsh_text
  for __fnsh_name __fnsh_type in "${(@kv)parameters}"; do
    case $__fnsh_name:$__fnsh_type in
      fpath:* | cdpath:*) ;;
      __fnsh_* | *:undefined | *:*special* | *:*hideval*) continue ;;
    esac
    __fnsh_text=
    [[ $__fnsh_type != scalar* ]] || __fnsh_text=${(P)__fnsh_name}
    builtin printf 'variable\0%s\0%s\0' "$__fnsh_name" "${__fnsh_text%%$'\0'*}"
    builtin typeset -p -- "$__fnsh_name"
    builtin printf '\0'
  done
  builtin printf 'function\0%s\0%s\0\0' "${(@kv)functions}"
  (( ! $#aliases )) || builtin printf 'alias\0%s\0%s\0\0' "${(@kv)aliases}"
  (( ! $#galiases )) || builtin printf 'global\0%s\0%s\0\0' "${(@kv)galiases}"
  builtin printf '%s\0' arguments "$#" "$@"
} 2>/dev/null

# Leaves in $__fnsh_result the definitions of those names that are functions or aliases.
__fnsh_fingerprint() {
  emulate -L zsh
  local __fnsh_name
  __fnsh_result=
  for __fnsh_name; do __fnsh_result+="${functions[$__fnsh_name]-}:${aliases[$__fnsh_name]-}:"; done
}

__fnsh_with_aliases() {
  "$@"
}

# FUNCTION ITEM [VARIABLE…]. Runs the function in a subshell, and takes back only its assignments: to all
# variables, if none is named.
__fnsh_run_apart() {
  local __fnsh_changes __fnsh_exit __fnsh_out __fnsh_back
  local -a __fnsh_assigned
  __fnsh_assigned=("$@")
  exec {__fnsh_out}>&1
  __fnsh_changes=$(
    exec {__fnsh_back}>&1
    exec >&$__fnsh_out
    trap '__fnsh_print_assignments "${__fnsh_assigned[@]}" >&$__fnsh_back' EXIT
    "$1" "$2"
  )
  __fnsh_exit=$?
  exec {__fnsh_out}>&-
  builtin eval "$__fnsh_changes"
  return "$__fnsh_exit"
}

__fnsh_print_assignments() {
  emulate -L zsh
  shift 2
  (( $# )) || set -- "${(@k)parameters}"
  local __fnsh_name
  for __fnsh_name; do
    case $__fnsh_name:${parameters[$__fnsh_name]-undefined} in
      PATH:*) builtin print -r -- "PATH=${(qq)PATH}" ;;
      __fnsh_* | FNSH_INDEX:* | PWD:* | OLDPWD:* | *:undefined | *:*(special|readonly|hideval|tied)*) ;;
      *) builtin typeset -p -- "$__fnsh_name" ;;
    esac
  done
}

# LONG GLOB…
__fnsh_list_functions() {
  emulate -L zsh -o extended_glob
  local __fnsh_name __fnsh_file __fnsh_line __fnsh_lines __fnsh_start __fnsh_glob="(${(j:|:)@[2,-1]})"
  for __fnsh_name in ${(oM)${(k)functions}:#${~__fnsh_glob}~__fnsh_*}; do
    [[ -n $1 ]] || { builtin print -r -- "$__fnsh_name"; continue }
    # zsh remembers the file alone, so the line is that of the last definition in it.
    __fnsh_file=${functions_source[$__fnsh_name]} __fnsh_line=0
    if [[ -f $__fnsh_file && -r $__fnsh_file ]]; then
      __fnsh_lines=("${(@f)"$(<$__fnsh_file)"}")
      __fnsh_start="(function[[:blank:]]##${(b)__fnsh_name}(|[[:blank:]\(]*)|${(b)__fnsh_name}[[:blank:]]#\(\)*)"
      __fnsh_line=${__fnsh_lines[(I)(|*[[:blank:];])$__fnsh_start]}
    fi
    builtin print -r -- "$__fnsh_name"$'\t'"$__fnsh_file:$__fnsh_line"
  done
}
