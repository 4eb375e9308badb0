# The .zshenv of an app shell. It gives ZDOTDIR back at once, so zsh finds all later files by itself.

typeset -g +x __fnsh_app_folder __fnsh_app_name __fnsh_app_commands
if (( ${+__fnsh_app_borrowed} )); then ZDOTDIR=$__fnsh_app_borrowed; else unset ZDOTDIR; fi
unset __fnsh_app_borrowed

# Functions come before the user's files, whose aliases would change them.
() {
  setopt local_options no_aliases
  source "$__fnsh_app_folder/client.sh"
  source "$__fnsh_app_folder/start/path.sh"
}

__fnsh_app_start() {
  emulate -L zsh
  setopt no_aliases
  local __fnsh_command
  local -a __fnsh_free
  __fnsh_app_set_path
  __fnsh_app_find_free
  for __fnsh_command in $__fnsh_free; do
    functions[$__fnsh_command]='__fnsh_app "$__fnsh_app_folder" '${__fnsh_command:#$__fnsh_app_name}' "$@"'
  done
  unset __fnsh_app_commands __fnsh_app_system
  [[ -o interactive ]] || return 0
  if (( ${+functions[compdef]} && ${+_comps} )); then
    compdef __fnsh_app_complete $__fnsh_app_name $__fnsh_free
  else
    # The older system needs no compinit, which would be slow and change the user's other completions.
    compctl -K __fnsh_app_complete_plainly + -f $__fnsh_app_name $__fnsh_free
  fi
  __fnsh_app_prompt
}

__fnsh_app_find_free() {
  local PATH=/dev/null
  whence -- $__fnsh_app_name >/dev/null || __fnsh_free+=($__fnsh_app_name)
  PATH=${__fnsh_app_system:-/dev/null}
  for __fnsh_command in ${(s: :)__fnsh_app_commands}; do
    whence -- $__fnsh_command >/dev/null || __fnsh_free+=($__fnsh_command)
  done
}

# The empty %{%} fence the label, so it is found again wherever a theme has moved it.
__fnsh_app_prompt() {
  emulate -L zsh -o extended_glob
  local depth=$__fnsh_app_name fence='%{%}'
  { IFS= read -r depth <$__fnsh_app_folder/prompt } 2>/dev/null
  PS1="$fence($depth) $fence${PS1/$fence\([^ ]#\) $fence/}"
  # Stay after any hook that sets PS1.
  typeset -ga precmd_functions
  precmd_functions=(${precmd_functions:#__fnsh_app_prompt} __fnsh_app_prompt)
}

# COMMAND WORD… CURRENT. Leaves the candidates in $reply.
__fnsh_app_ask() {
  emulate -L zsh
  local -a asked=("${1:t}" "${@:2}")
  [[ $asked[1] != $__fnsh_app_name ]] || shift asked
  reply=(${(f)"$(__fnsh_app $__fnsh_app_folder --complete "${asked[@]}" </dev/null 2>/dev/null)"})
}

__fnsh_app_complete() {
  local -a reply
  local quote=${compstate[quote]}
  __fnsh_app_ask "${(@Q)words[1,CURRENT-1]}" "${(Q)${:-$quote$PREFIX${quote#\$}}}"
  if (( $#reply )); then compadd -a reply; else _files; fi
}

__fnsh_app_complete_plainly() {
  emulate -L zsh
  local -a typed
  local current
  read -cA typed
  read -cn current
  __fnsh_app_ask "${(@Q)typed[1,current-1]}" "${(Q)1}"
}

if [[ -r ${ZDOTDIR-$HOME}/.zshenv ]]; then source "${ZDOTDIR-$HOME}/.zshenv"; fi
# What is scheduled runs after .zshrc and before the first prompt, and unlike a hook cannot be overwritten.
if [[ -o interactive ]]; then \builtin sched +0 __fnsh_app_start; else __fnsh_app_start; fi
