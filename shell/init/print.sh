# shellcheck shell=sh
# Prints `fnsh init` from the text that the build has made, since every new shell waits for it. shell/head.sh reads
# this in, and goes on to Node if it comes back.

# Sets the variant, as scripts/build/init-text.mjs names it. Mistakes make a name that no file has.
__fnsh_choose_variant() {
  __fnsh_head_shell='' __fnsh_head_calc='' __fnsh_head_autoload=''
  shift
  for __fnsh_head_word; do
    case $__fnsh_head_word in
      bash | zsh | fish) __fnsh_head_shell=$__fnsh_head_shell$__fnsh_head_word ;;
      --calc) __fnsh_head_calc=$__fnsh_head_calc--calc ;;
      --autoload) __fnsh_head_autoload=$__fnsh_head_autoload--autoload ;;
      *) return 1 ;;
    esac
  done
  # shellcheck disable=SC2154 # The head sets the folder.
  __fnsh_head_variant=$__fnsh_head_folder/../init/$__fnsh_head_shell$__fnsh_head_calc$__fnsh_head_autoload.sh
  [ -r "$__fnsh_head_variant" ]
}

# PATH. Sets the path as Node resolves it: absolute and tidy, with its links left alone.
__fnsh_resolve() {
  case $1 in
    /*) __fnsh_head_rest=$1/ ;;
    *)
      __fnsh_head_rest=$(command pwd -P && command echo .) || return
      __fnsh_head_rest=${__fnsh_head_rest%??}/$1/
      ;;
  esac
  __fnsh_head_path=''
  while [ -n "$__fnsh_head_rest" ]; do
    case ${__fnsh_head_rest%%/*} in
      '' | .) ;;
      ..) __fnsh_head_path=${__fnsh_head_path%/*} ;;
      *) __fnsh_head_path=$__fnsh_head_path/${__fnsh_head_rest%%/*} ;;
    esac
    __fnsh_head_rest=${__fnsh_head_rest#*/}
  done
}

# Makes the path fit to stand between single quotes.
__fnsh_escape_path() {
  __fnsh_head_rest=$__fnsh_head_path __fnsh_head_path='' __fnsh_head_quote="'\\''"
  while case $__fnsh_head_rest in *\'*) ;; *) break ;; esac do
    __fnsh_head_path=$__fnsh_head_path${__fnsh_head_rest%%\'*}$__fnsh_head_quote
    __fnsh_head_rest=${__fnsh_head_rest#*\'}
  done
  __fnsh_head_path=$__fnsh_head_path$__fnsh_head_rest
}

# shellcheck disable=SC1090,SC2154 # The head sets the program.
if __fnsh_choose_variant "$@" && __fnsh_resolve "$__fnsh_head_program" 2>/dev/null; then
  __fnsh_escape_path
  # For zsh, the whole text is one more string.
  [ "$__fnsh_head_shell" != zsh ] || __fnsh_escape_path
  . "$__fnsh_head_variant" 2>/dev/null && exit 0
  command echo 'fnsh: cannot write the output: it is closed, full, or open only for reading' >&2
  exit 1
fi
