# zsh's own forms of functions in helpers.sh.

__fnsh_root() {
  __fnsh_result=${1:r}
}

__fnsh_extension() {
  __fnsh_result=${1:e}
}

__fnsh_tail() {
  __fnsh_result=${1:t}
}

__fnsh_head() {
  __fnsh_result=${1:h}
}

__fnsh_lower() {
  __fnsh_result=${1:l}
}

__fnsh_upper() {
  __fnsh_result=${1:u}
}

__fnsh_is_associative() {
  [[ ${(Pt)1-} == association* ]]
}
