# shellcheck shell=bash
# Completion from the live application. Neither the line nor a candidate is ever evaluated.
# shellcheck disable=SC2154

__fnsh_app_complete() {
  local __fnsh_line=${COMP_LINE:0:COMP_POINT} __fnsh_words __fnsh_quote __fnsh_open __fnsh_kept __fnsh_candidate
  COMPREPLY=()
  # Readline completes files when there is no reply.
  case ${3-} in *[\<\>]) return 0 ;; esac
  # Readline replaces only $2, which starts after any = or : or open quote.
  __fnsh_app_split "${__fnsh_line%"$2"}"
  __fnsh_kept=${__fnsh_words[${#__fnsh_words[@]} - 1]} __fnsh_open=$__fnsh_quote
  __fnsh_app_split "$__fnsh_line"
  __fnsh_words[0]=${1##*/}
  [[ ${__fnsh_words[0]} != "$__fnsh_app_name" ]] || __fnsh_words=("${__fnsh_words[@]:1}")
  while IFS= builtin read -r __fnsh_candidate; do
    [[ -n $__fnsh_candidate ]] || continue
    __fnsh_candidate=${__fnsh_candidate#"$__fnsh_kept"}
    __fnsh_app_quote_candidate
    COMPREPLY+=("$__fnsh_candidate")
  done <<<"$(__fnsh_app "$__fnsh_app_folder" --complete "${__fnsh_words[@]}" </dev/null 2>/dev/null)"
}

# Leaves the words of $1, unquoted, in $__fnsh_words, and the quote that is open at its end in $__fnsh_quote.
__fnsh_app_split() {
  local __fnsh_at __fnsh_character __fnsh_word='' __fnsh_begun=''
  __fnsh_words=() __fnsh_quote=''
  for ((__fnsh_at = 0; __fnsh_at < ${#1}; __fnsh_at++)); do
    __fnsh_character=${1:__fnsh_at:1}
    case $__fnsh_quote$__fnsh_character in
      [[:space:]])
        [[ -z $__fnsh_begun ]] || __fnsh_words+=("$__fnsh_word")
        __fnsh_word='' __fnsh_begun=''
        continue
        ;;
      \' | \") __fnsh_quote=$__fnsh_character ;;
      \'\' | \"\") __fnsh_quote='' ;;
      \\ | \"\\)
        __fnsh_at=$((__fnsh_at + 1))
        [[ -z $__fnsh_quote || ${1:__fnsh_at:1} != [!\\\"\$\`] ]] || __fnsh_word+=\\
        __fnsh_word+=${1:__fnsh_at:1}
        ;;
      *) __fnsh_word+=$__fnsh_character ;;
    esac
    __fnsh_begun=1
  done
  __fnsh_words+=("$__fnsh_word")
}

__fnsh_app_quote_candidate() {
  local __fnsh_text=$__fnsh_candidate __fnsh_at __fnsh_character
  if [[ -z $__fnsh_open ]]; then
    [[ -z $__fnsh_text ]] || builtin printf -v __fnsh_candidate %q "$__fnsh_text"
    return 0
  fi
  __fnsh_candidate=''
  for ((__fnsh_at = 0; __fnsh_at < ${#__fnsh_text}; __fnsh_at++)); do
    __fnsh_character=${__fnsh_text:__fnsh_at:1}
    case $__fnsh_open$__fnsh_character in
      \'\' | \"!) __fnsh_candidate+=$__fnsh_open\\$__fnsh_character$__fnsh_open ;;
      \"[\\\"\$\`]) __fnsh_candidate+=\\$__fnsh_character ;;
      *) __fnsh_candidate+=$__fnsh_character ;;
    esac
  done
  # Readline takes a quote at either end of a reply for the one that opens or closes the word.
  [[ $__fnsh_candidate != "$__fnsh_open"* ]] || __fnsh_candidate=$__fnsh_open$__fnsh_candidate
  [[ $__fnsh_candidate != *"$__fnsh_open" ]] || __fnsh_candidate+=$__fnsh_open
}
