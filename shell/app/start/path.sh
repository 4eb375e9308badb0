# shellcheck shell=sh
# shellcheck disable=SC2154

# Puts the application first on PATH and its commands after the system's, but before those of an enclosing app shell.
# Leaves the system's part in $__fnsh_app_system.
__fnsh_app_set_path() {
  __fnsh_app_rest=${PATH:+$PATH:} __fnsh_app_system='' __fnsh_app_outer=''
  while [ -n "$__fnsh_app_rest" ]; do
    __fnsh_app_entry=${__fnsh_app_rest%%:*} __fnsh_app_rest=${__fnsh_app_rest#*:}
    case $__fnsh_app_entry in
      "$__fnsh_app_folder/bin" | "$__fnsh_app_folder/commands") ;;
      */fnsh-*/commands) __fnsh_app_outer=$__fnsh_app_outer:$__fnsh_app_entry ;;
      *) __fnsh_app_system=$__fnsh_app_system:$__fnsh_app_entry ;;
    esac
  done
  export PATH="$__fnsh_app_folder/bin$__fnsh_app_system:$__fnsh_app_folder/commands$__fnsh_app_outer"
  __fnsh_app_system=${__fnsh_app_system#:}
  unset __fnsh_app_rest __fnsh_app_entry __fnsh_app_outer
}
