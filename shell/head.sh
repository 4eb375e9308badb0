# shellcheck shell=sh
# The first lines of the command. They see what Node undoes before any script runs, tell it in variables that
# src/cli/head.ts takes away again, and become Node. The build puts them in a JavaScript comment.

# An exported SHELLOPTS sets options in bash.
# shellcheck disable=SC3028
{
  __fnsh_head_options=${SHELLOPTS-}
  set +aeuvx -f
} 2>/dev/null

# Git Bash starts a Node for Windows, which has none of what follows.
# shellcheck disable=SC3028
case ${OSTYPE-} in msys* | cygwin*) exec node "$0" "$@" ;; esac

# Sets the mask of ignored signals and the environment's size, as the kernel has them.
__fnsh_read_stat() {
  command read -r __fnsh_head_stat </proc/self/stat || return
  # shellcheck disable=SC2086,SC2154 # The fields just read are numbers.
  set -- ${__fnsh_head_stat##*\) }
  __fnsh_head_mask=${31:-0} __fnsh_head_size=$((${49:-0} - ${48:-0}))
}

# A shell cannot trap a signal that was ignored when it started.
__fnsh_probe_signals() {
  for __fnsh_head_signal; do
    __fnsh_head_caught=
    trap __fnsh_head_caught=1 "$__fnsh_head_signal"
    command kill -s "$__fnsh_head_signal" $$
    case $__fnsh_head_caught in
      1) trap - "$__fnsh_head_signal" ;;
      *)
        # This discards it, if it was only blocked.
        trap '' "$__fnsh_head_signal"
        __fnsh_head_ignored="$__fnsh_head_ignored $__fnsh_head_signal"
        ;;
    esac
  done
}

# A shell changes PWD and the like, and dash drops names such as those of exported bash functions.
__fnsh_save_environment() {
  __fnsh_head_count=0
  if [ "$__fnsh_head_size" -ge 30000 ]; then
    # A whole copy of a large one might not fit beside it, so only the entries that match this are saved.
    __fnsh_head_partial='^((OLD)?PWD|SHLVL|_|IFS|OPTIND|PS[1-4]|LINENO|PPID|LOGNAME)='
    [ -n "${BASH_VERSION-}" ] || __fnsh_head_partial="$__fnsh_head_partial|^[0-9]|^[A-Za-z0-9_]*[^A-Za-z0-9_=]"
    export __fnsh_head_partial
    __fnsh_save_parts "$(LC_ALL=C command -p grep -azE "$__fnsh_head_partial" /proc/$$/environ | command -p base64 -w 100000)"
    return
  fi
  # shellcheck disable=SC3045 # dash refuses the option, and reads nothing.
  while LC_ALL=C IFS='' command read -r -d '' __fnsh_head_entry; do
    export "__fnsh_head_entry$((__fnsh_head_count += 1))=$__fnsh_head_entry"
  done </proc/self/environ
  if [ "$__fnsh_head_count" != 0 ] || __fnsh_exports_fill_size; then return; fi
  __fnsh_save_parts "$(command -p base64 -w 100000 /proc/$$/environ)"
}

# One variable has a limit of its own.
__fnsh_save_parts() {
  for __fnsh_head_entry in $1; do
    export "__fnsh_head_base64$((__fnsh_head_count += 1))=$__fnsh_head_entry"
  done
}

# Spares dash the fork when it has lost nothing. Its list goes through the pipe of a here-document, and must fit there.
# shellcheck disable=SC1091,SC2262,SC2263 # The alias is for the list, which dash has quoted to be read back.
__fnsh_exports_fill_size() {
  [ "$__fnsh_head_size" -lt 6000 ] || return
  alias export=__fnsh_subtract_entry
  { export -p >/proc/self/fd/9 && command . /proc/self/fd/9; } 9<<END
END
  unalias export
  [ "$__fnsh_head_size" = 0 ]
}

# shellcheck disable=SC2317 # Called through the alias.
__fnsh_subtract_entry() {
  __fnsh_head_size=$((__fnsh_head_size - ${#1} - 1))
}

# Prints in hex the arguments that Node may misread. Of a long list, only those with a U+FFFD of their own have room.
__fnsh_doubtful_arguments() {
  LC_ALL=C __fnsh_head_all=$* __fnsh_head_pattern='[! -~]'
  [ ${#__fnsh_head_all} -lt 30000 ] || __fnsh_head_pattern=$(command printf '\357\277\275')
  case $__fnsh_head_all in *$__fnsh_head_pattern*) ;; *) return ;; esac
  for __fnsh_head_word; do
    case $__fnsh_head_word in *$__fnsh_head_pattern*) command printf '%s\0' "$__fnsh_head_word" ;; esac
  done | command -p od -An -v -tx1 | command -p tr -d ' \n'
}

# Node would open a closed stream on /dev/null. Opened the wrong way round, it still fails every use.
{ command true 9<&0; } 2>/dev/null || exec 0>/dev/null
{ command true 9>&1; } 2>/dev/null || exec 1</dev/null

# Finds the folder that really holds this file. Trying the places where npm links from spares a fork.
__fnsh_find_folder() {
  for __fnsh_head_folder in . ../lib/node_modules/fnsh/dist/bin ../fnsh/dist/bin; do
    __fnsh_head_folder=${0%/*}/$__fnsh_head_folder
    # shellcheck disable=SC3013 # Every sh has -ef.
    if [ "$0" -ef "$__fnsh_head_folder/fnsh.cjs" ] && [ ! -L "$__fnsh_head_folder/fnsh.cjs" ]; then return; fi
  done
  __fnsh_head_folder=$(command -p readlink -f -- "$0") && __fnsh_head_folder=${__fnsh_head_folder%/*}
}

# Every new shell waits for init, so its text is printed without Node.
if [ "${1-}" = init ] && __fnsh_find_folder 2>/dev/null && [ -r "$__fnsh_head_folder/../init/print.sh" ]; then
  __fnsh_head_program=$0
  # shellcheck disable=SC1091
  . "$__fnsh_head_folder/../init/print.sh"
fi

__fnsh_head_ignored='' __fnsh_head_mask=0 __fnsh_head_arguments=''
{
  if __fnsh_read_stat; then
    __fnsh_save_environment
    # Most shells ignore QUIT for themselves, so its bit proves nothing.
    [ $((__fnsh_head_mask & 4)) = 0 ] || __fnsh_probe_signals QUIT
  else
    __fnsh_probe_signals HUP INT QUIT TERM USR1 USR2 ALRM PIPE TSTP TTIN TTOU
    __fnsh_head_arguments=$(__fnsh_doubtful_arguments "$@")
  fi
} 2>/dev/null
export __fnsh_head_ignored __fnsh_head_mask __fnsh_head_arguments __fnsh_head_options
exec node "$0" "$@"
