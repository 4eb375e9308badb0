# For the completion system, which sets the options that this needs.
__fnsh_complete() {
  local __fnsh_kind __fnsh_rows __fnsh_matches expl
  __fnsh_classify "${(@Q)words[1,CURRENT-1]}" "$PREFIX"
  [[ $__fnsh_kind == @options ]] || compset -P 1 '--[^=]#='
  case $__fnsh_kind in
    @files) _files ;;
    @programs) _command_names ;;
    @options | @commands) __fnsh_select_rows && _describe -t ${__fnsh_kind#@} ${__fnsh_kind#@} __fnsh_matches ;;
    @text | '') return 1 ;;
    *) _wanted values expl value compadd -- ${(s: :)__fnsh_kind} ;;
  esac
}

# For a shell that never runs compinit. Where this has no match, compctl offers files.
__fnsh_complete_plainly() {
  emulate -L zsh
  local __fnsh_kind __fnsh_rows __fnsh_matches __fnsh_words __fnsh_current
  builtin read -cA __fnsh_words
  builtin read -cn __fnsh_current
  __fnsh_classify "${(@)__fnsh_words[1,__fnsh_current-1]}" "${__fnsh_words[__fnsh_current]}"
  case $__fnsh_kind in
    @programs) reply=(${(k)commands} ${(k)builtins} ${(k)aliases} ${${(k)functions}:#_*}) ;;
    @*) __fnsh_select_rows && reply=(${__fnsh_matches%%:*}) ;;
    *) reply=(${(s: :)__fnsh_kind}) ;;
  esac
}

__fnsh_register() {
  emulate -L zsh
  if (( $+functions[compdef] && $+_comps )); then
    compdef __fnsh_complete fnsh ${(s: :)__fnsh_names}
  elif [[ -o interactive ]]; then
    builtin compctl -K __fnsh_complete_plainly + -f fnsh ${(s: :)__fnsh_names}
  fi
}

# compinit may run later, and each run forgets what was registered.
__fnsh_register_again() {
  emulate -L zsh
  (( ! $+_comps )) || (( $+_comps[fnsh] )) || __fnsh_register
}

__fnsh_register
if [[ -o interactive ]]; then
  typeset -ga precmd_functions
  precmd_functions=(${precmd_functions:#__fnsh_register_again} __fnsh_register_again)
fi
