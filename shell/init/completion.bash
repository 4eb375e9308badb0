# shellcheck shell=bash
# shellcheck disable=SC2154

__fnsh_complete() {
  local IFS=$' \t\n' __fnsh_kind='' __fnsh_found='' __fnsh_rows __fnsh_matches __fnsh_words
  __fnsh_join_words
  __fnsh_classify "${__fnsh_words[@]}"
  case ${3-} in *[\<\>]) __fnsh_kind=@files ;; esac
  COMPREPLY=()
  # Readline completes files when there is no reply. bash 3.2 has no compopt, and so falls back to them everywhere.
  [ "$__fnsh_kind" != @files ] || return 0
  builtin compopt +o default +o bashdefault 2>/dev/null || :
  case $__fnsh_kind in
    @programs)
      case $2 in */*) builtin compopt -o filenames 2>/dev/null || : ;; esac
      __fnsh_found=$(builtin compgen -c -X '__fnsh_*' -- "$2" || :)
      ;;
    @*)
      __fnsh_select_rows
      __fnsh_found=$(builtin compgen -W "${__fnsh_matches[*]+${__fnsh_matches[*]%%:*}}" -- "$2" || :)
      ;;
    *) __fnsh_found=$(builtin compgen -W "$__fnsh_kind" -- "$2" || :) ;;
  esac
  IFS=$'\n' builtin read -r -d '' -a COMPREPLY <<<"$__fnsh_found" || :
}

# Readline also splits at = : and @. Leaves in $__fnsh_words the words up to the cursor, as fnsh would get them.
__fnsh_join_words() {
  local __fnsh_line=" $COMP_LINE" __fnsh_word __fnsh_count=0
  __fnsh_words=()
  for __fnsh_word in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    [[ $__fnsh_line != [[:space:]]* ]] || __fnsh_count=$((__fnsh_count + 1))
    __fnsh_words[__fnsh_count - 1]+=$__fnsh_word
    __fnsh_line=${__fnsh_line#*"$__fnsh_word"}
  done
}

__fnsh_register() {
  local IFS=' '
  # shellcheck disable=SC2086
  builtin complete -o default -o bashdefault -F __fnsh_complete fnsh ${__fnsh_names-}
}

__fnsh_register
