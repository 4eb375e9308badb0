# shellcheck shell=sh
# Becomes the user's shell, led to our start-up file by an option or a variable. That file takes its setting from the
# environment, so no shell's quoting is involved, and gives the borrowed variable back before the user's files load.
# shellcheck disable=SC2154,SC2016,SC1091

. "$__fnsh_app_folder/start/path.sh"
__fnsh_app_set_path

# VARIABLE VALUE
borrow() {
  unset __fnsh_app_borrowed
  eval "[ -z \"\${$1+set}\" ] || export __fnsh_app_borrowed=\"\$$1\""
  export "$1=$2" __fnsh_app_folder __fnsh_app_name __fnsh_app_commands
}

# VARIABLE FILE. Shells expand ENV and BASH_ENV, so a path that would not survive that is named by its variable.
borrow_for_file() {
  case $__fnsh_app_folder in
    *[\$\`\\\"\']*) borrow "$1" '${__fnsh_app_folder}'"/start/$2" ;;
    *) borrow "$1" "$__fnsh_app_folder/start/$2" ;;
  esac
}

is_interactive() {
  [ "$#" -eq 0 ] && [ -t 0 ] && [ -t 2 ]
}

case $__fnsh_app_family in
  sh | ksh | busybox)
    if is_interactive "$@"; then
      borrow_for_file ENV start.sh
      export __fnsh_app_family
    fi
    [ "$__fnsh_app_family" != busybox ] || set -- sh "$@"
    ;;
  bash)
    if is_interactive "$@"; then
      export __fnsh_app_folder __fnsh_app_name __fnsh_app_commands
      set -- --rcfile "$__fnsh_app_folder/start/start.bash"
    else
      borrow_for_file BASH_ENV start.bash
      # With a socket for stdin, bash would read ~/.bashrc in place of BASH_ENV.
      set -- --norc "$@"
    fi
    ;;
  zsh) borrow ZDOTDIR "$__fnsh_app_folder/start" ;;
  tcsh) borrow HOME "$__fnsh_app_folder/start" ;;
  fish)
    export __fnsh_app_folder __fnsh_app_name __fnsh_app_commands
    set -- -C 'source $__fnsh_app_folder/start/start.fish' "$@"
    ;;
esac
exec "$__fnsh_app_program" "$@"
