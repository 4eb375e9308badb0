# shellcheck shell=sh
# $ENV of an interactive app shell in sh or ksh.
# shellcheck disable=SC2154,SC2016,SC1090,SC1091

# These shells have no other way to stop exporting a variable.
set -- "$__fnsh_app_folder" "$__fnsh_app_family"
if [ -n "${__fnsh_app_borrowed+set}" ]; then ENV=$__fnsh_app_borrowed; else unset ENV; fi
unset __fnsh_app_folder __fnsh_app_family __fnsh_app_name __fnsh_app_commands __fnsh_app_borrowed
__fnsh_app_folder=$1 __fnsh_app_file=''
[ "$2" != ksh ] || __fnsh_app_file=${HOME-}/.kshrc
set --

# Functions come before the user's file, whose aliases would change them.
. "$__fnsh_app_folder/start/path.sh"

__fnsh_app_print_label() {
  set -- "$?"
  # In ksh, a `read` here would wipe out the prompt and take the first key.
  # shellcheck disable=SC3034
  case ${KSH_VERSION-} in
    '') read -r __fnsh_app_depth <"$__fnsh_app_folder/prompt" ;;
    *) __fnsh_app_depth=$(<"$__fnsh_app_folder/prompt") ;;
  esac 2>/dev/null && printf '(%s) ' "$__fnsh_app_depth"
  return "$1"
}

__fnsh_app_start() {
  __fnsh_app_set_path
  # PS1 may be exported: in other shells the mark is empty, and a nested app shell has it already.
  __fnsh_app_marked=1
  set -- '${__fnsh_app_marked:+$(__fnsh_app_print_label)}'
  case ${PS1-} in *"$1"*) ;; *) PS1=$1${PS1-} ;; esac
  unset __fnsh_app_file __fnsh_app_system
}

# ENV is code by definition: the shell itself would have expanded it.
[ -z "${ENV+set}" ] || eval "__fnsh_app_file=\"$ENV\""
# Under `command`, an error in the user's file does not end this one.
if [ -r "$__fnsh_app_file" ]; then command . "$__fnsh_app_file"; fi
__fnsh_app_start
