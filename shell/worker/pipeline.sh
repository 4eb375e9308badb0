# shellcheck shell=sh
# The `pipe` verb: one stage of __fnsh_stage for each parameter. POSIX sh has no pipefail, so the stages
# report through descriptor 3. A stage that ends because the next one stopped reading has not failed.

__fnsh_report_stage() {
  export FNSH_INDEX="$1"
  (__fnsh_stage "$3") 3>&-
  set -- "$1" "$2" "$?"
  case $3 in
    0) ;;
    141 | 269) [ "$1" != "$2" ] || echo " $1:$3" >&3 ;;
    *) echo " $1:$3" >&3 ;;
  esac
}

__fnsh_pipeline() {
  __fnsh_stages='' __fnsh_place=0
  while [ "$__fnsh_place" -lt "$#" ]; do
    __fnsh_place=$((__fnsh_place + 1))
    __fnsh_stages="${__fnsh_stages:+$__fnsh_stages | }__fnsh_report_stage $__fnsh_place $# \"\${$__fnsh_place}\""
  done
  # The cat makes ksh fork. Without it, ksh corrupts the output when the substitution's stdout is redirected.
  { __fnsh_failures=$(eval "${__fnsh_stages:-cat}" 3>&1 >&4 4>&- | cat); } 4>&1
  while [ "$__fnsh_place" -gt 0 ]; do
    case $__fnsh_failures in
      *" $__fnsh_place:"*)
        __fnsh_failures=${__fnsh_failures#*" $__fnsh_place:"}
        return "${__fnsh_failures%%[!0-9]*}"
        ;;
    esac
    __fnsh_place=$((__fnsh_place - 1))
  done
}
