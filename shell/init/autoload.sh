# shellcheck shell=bash
# Finds and verifies project files, in bash and zsh. Each shell's own file loads them, outside any function.

# The lists start with an empty entry, since old versions of bash take an empty array for an unset one.
if [[ -z ${__fnsh_autoload_ready-} ]]; then
  __fnsh_autoload_ready=1 __fnsh_autoload_loaded=('') __fnsh_autoload_said=('')
fi

# Lists the projects that hold this folder and are not loaded yet, outermost first. It starts no process.
__fnsh_autoload_find() {
  local __fnsh_folder=${PWD-} __fnsh_known
  __fnsh_autoload_queue=()
  [[ $__fnsh_folder == /* ]] || return 0
  __fnsh_folder=${__fnsh_folder%/}
  while :; do
    if [[ -e $__fnsh_folder/.fnsh.sh || -L $__fnsh_folder/.fnsh.sh ]]; then
      for __fnsh_known in "${__fnsh_autoload_loaded[@]}" ''; do
        if [[ $__fnsh_known -ef $__fnsh_folder/ ]]; then break; fi
      done
      [[ -n $__fnsh_known ]] ||
        __fnsh_autoload_queue=("${__fnsh_folder:-/}" ${__fnsh_autoload_queue[@]+"${__fnsh_autoload_queue[@]}"})
    fi
    [[ -n $__fnsh_folder ]] || return 0
    __fnsh_folder=${__fnsh_folder%/*}
  done
}

# Puts the next verified file of the list in __fnsh_autoload_code, and fails when there is none.
__fnsh_autoload_take() {
  local __fnsh_folder __fnsh_answer
  while ((${#__fnsh_autoload_queue[@]} > 0)); do
    __fnsh_folder=${__fnsh_autoload_queue[*]:0:1}
    __fnsh_autoload_queue=("${__fnsh_autoload_queue[@]:1}")
    __fnsh_answer=$(__fnsh_autoload_verify "${__fnsh_folder%/}/.fnsh.sh") || continue
    case $__fnsh_answer in
    *' good')
      __fnsh_autoload_loaded+=("$__fnsh_folder")
      # shellcheck disable=SC2034 # the hooks and the project's file read these
      __fnsh_autoload_code=${__fnsh_answer% good} FNSH_PROJECT=$__fnsh_folder
      return 0
      ;;
    *' refused') __fnsh_autoload_say "${__fnsh_answer% refused}" ;;
    esac
  done
  unset __fnsh_autoload_code FNSH_PROJECT
  return 1
}

# Prints the bytes and " good", or the reason and " refused". The last word also keeps the file's final newlines.
__fnsh_autoload_verify() {
  local __fnsh_reason __fnsh_rest=${PATH-}: __fnsh_absolute=
  # With "." or "node_modules/.bin" on PATH, the project could bring its own fnsh or node.
  while [[ -n $__fnsh_rest ]]; do
    if [[ $__fnsh_rest == /* ]]; then __fnsh_absolute+=:${__fnsh_rest%%:*}; fi
    __fnsh_rest=${__fnsh_rest#*:}
  done
  __fnsh_absolute=${__fnsh_absolute:-:/usr/bin:/bin}
  if { __fnsh_reason=$(PATH=${__fnsh_absolute#:} __fnsh_node verify --print -- "$1" 2>&1 >&3 </dev/null); } 3>&1; then
    builtin printf ' good'
  else
    builtin printf '%s refused' "$__fnsh_reason"
  fi
}

__fnsh_autoload_say() {
  local __fnsh_known
  for __fnsh_known in "${__fnsh_autoload_said[@]}"; do
    if [[ $__fnsh_known == "$1" ]]; then return 0; fi
  done
  __fnsh_autoload_said+=("$1")
  builtin printf '%s\n' "$1" >&2
}
