# shellcheck shell=sh
# The escapes of src/argv/escapes.ts, in the manner of helpers.sh. Short ASCII text takes no process.
# Characters are listed, because a range such as a-z depends on the locale.

__fnsh_json() {
  if __fnsh_is_short_text "$1"; then
    __fnsh_substitute "$1" \\ \\\\ all
    __fnsh_substitute "$__fnsh_result" \" \\\" all
    __fnsh_result=\"$__fnsh_result\"
  else
    __fnsh_respell json "$1" || __fnsh_refuse 'JSON cannot carry bytes that are not UTF-8' "$1"
  fi
}

__fnsh_csv() {
  __fnsh_result=$1
  case $1 in
    *\"*) if __fnsh_is_short_text "$1"; then __fnsh_substitute "$1" \" \"\" all; else __fnsh_respell csv "$1" || return; fi ;;
    *[,\;]*) ;;
    *[[:cntrl:]]*) case $1 in *["$(printf '\t\n\r')"]*) ;; *) return 0 ;; esac ;;
    *) return 0 ;;
  esac
  __fnsh_result=\"$__fnsh_result\"
}

__fnsh_sheet() {
  case $1 in
    [+-]*) __fnsh_is_signed_number "${1%\%}" || set -- "'$1" ;;
    [=@]*) set -- "'$1" ;;
    [[:cntrl:]]*) case $1 in ["$(printf '\t\n\r')"]*) set -- "'$1" ;; esac ;;
  esac
  __fnsh_csv "$1"
}

__fnsh_is_signed_number() {
  case $1 in
    *[eE][+-]*) set -- "${1%%[eE][+-]*}" "${1#*[eE][+-]}" ;;
    *[eE]*) set -- "${1%%[eE]*}" "${1#*[eE]}" ;;
    *) set -- "$1" 0 ;;
  esac
  case $2 in '' | *[!0123456789]*) return 1 ;; esac
  case $1 in ?*[!0123456789.,]*) return 1 ;; *[0123456789]*) return 0 ;; esac
  return 1
}

__fnsh_url() {
  __fnsh_is_short_ascii "$1" || { __fnsh_url_bytes "$1"; return; }
  __fnsh_result=
  while :; do
    # shellcheck disable=SC2016
    set -- "$1" "${1%%[!abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._~-]*}" \
      ' 20!21"22#23$24%25&26'\''27(28)29*2A+2B,2C/2F:3A;3B<3C=3D>3E?3F@40[5B\5C]5D^5E`60{7B|7C}7D'
    __fnsh_result=$__fnsh_result$2
    set -- "${1#"$2"}" "$3"
    case $1 in '') return 0 ;; esac
    set -- "${1#?}" "${2#*"${1%"${1#?}"}"}"
    __fnsh_result=$__fnsh_result%${2%"${2#??}"}
  done
}

__fnsh_url_bytes() {
  __fnsh_respell url "$1"
}

__fnsh_html() {
  __fnsh_result=$1
  case $1 in *[\&\<\>\"\']*) ;; *) return 0 ;; esac
  __fnsh_is_short_text "$1" || { __fnsh_respell html "$1"; return; }
  __fnsh_substitute "$1" \& '&amp;' all
  __fnsh_substitute "$__fnsh_result" \< '&lt;' all
  __fnsh_substitute "$__fnsh_result" \> '&gt;' all
  __fnsh_substitute "$__fnsh_result" \" '&quot;' all
  __fnsh_substitute "$__fnsh_result" \' '&#39;' all
}

__fnsh_sh() {
  __fnsh_is_short_ascii "$1" || case $1 in
    *[!abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_%+,./:=@-]*) __fnsh_sh_pieces "$1"; return ;;
  esac
  case $1 in
    *\'*) __fnsh_sh_pieces "$1" ;;
    '' | %* | *: | *[!abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_%+,./:@-]* | \
      'case' | 'coproc' | 'do' | 'done' | 'elif' | 'else' | 'end' | 'esac' | 'fi' | 'for' | 'foreach' | 'function' | 'if' | 'in' | \
      'namespace' | 'nocorrect' | 'repeat' | 'select' | 'then' | 'time' | 'until' | 'while') __fnsh_result=\'$1\' ;;
    *) __fnsh_result=$1 ;;
  esac
}

__fnsh_sh_pieces() {
  __fnsh_visible_ranges
  __fnsh_respell sh "$1" "$__fnsh_result"
}

# UTF-8 with no control characters, as far as the shell can tell.
__fnsh_is_short_text() {
  __fnsh_is_short_ascii "$1"
}

# The loops above take time in the square of the length.
__fnsh_is_short_ascii() {
  case $1 in
    *[!]abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789\ \!\"\#\$%\&\'\(\)\*+,./:\;\<=\>\?@\[\\^_\`\{\|\}~-]*) return 1 ;;
  esac
  [ "${#1}" -lt 500 ]
}

# FORMAT TEXT [RANGES]. od gives the bytes as numbers, on which all awks and locales agree.
__fnsh_respell() {
  # shellcheck disable=SC2016
  __fnsh_result=$(printf %s "$2" | command -p od -An -v -tu1 | LC_ALL=C command -p awk -v format="$1" -v ranges="${3-}" '
    function character(at,  size, next_) {
      if (b[at] < 128) { code = b[at]; return 1 }
      size = b[at] < 194 ? 0 : b[at] < 224 ? 2 : b[at] < 240 ? 3 : b[at] < 245 ? 4 : 0
      code = b[at] % (size == 2 ? 32 : size == 3 ? 16 : 8)
      for (next_ = at + 1; next_ < at + size; next_++) {
        if (b[next_] < 128 || b[next_] > 191) return 0
        code = code * 64 + b[next_] - 128
      }
      return code < (size == 3 ? 2048 : size == 4 ? 65536 : 0) || code > 1114111 || (code >= 55296 && code < 57344) ? 0 : size
    }
    function visible(  edge) {
      if (!(code in seen)) { for (edge = 1; edge <= edges && range[edge] <= code;) edge++; seen[code] = edge % 2 == 0 }
      return seen[code]
    }
    function put(text, quotes) {
      if (quotes != open) printf "%s%s", closing[open], opening[quotes]
      open = quotes; printf "%s", text
    }
    { for (field = 1; field <= NF; field++) b[++count] = $field + 0 }
    END {
      if (!count) exit 1
      for (byte = 1; byte < 256; byte++) {
        as[byte] = sprintf("%c", byte)
        if (format == "url" && (byte > 126 || !index("abcdefghijklmnopqrstuvwxyz0123456789._~-", tolower(as[byte])))) as[byte] = sprintf("%%%02X", byte)
        if (format == "json" && byte < 32) as[byte] = byte < 8 || byte == 11 || byte > 13 ? sprintf("\\u%04x", byte) : "\\" substr("btn.fr", byte - 7, 1)
      }
      if (format == "csv") as[34] = "\"\""
      if (format == "html") { as[34] = "&quot;"; as[38] = "&amp;"; as[39] = "&#39;"; as[60] = "&lt;"; as[62] = "&gt;" }
      if (format == "json") {
        as[34] = "\\\""; as[92] = "\\\\"; opening[pair = "double"] = closing["double"] = "\""
        for (at = 1; at <= count; at += size) if (!(size = character(at))) exit 1
      }
      if (format == "sh") {
        edges = split(ranges, range, " ")
        opening["single"] = closing["single"] = as[39]; opening["double"] = closing["double"] = "\""
        opening["printf"] = "\"$(printf " as[39]; closing["printf"] = as[39] ")\""
        for (at = 1; at <= count; at += size) {
          if (!(size = character(at)) || !visible()) { size = 1; hidden[at] = 1; special = 1 }
          else if (code == 39) apostrophe = 1
          else if (code < 128 && index("!\"$\\`", as[code])) special = 1
        }
        pair = apostrophe && !special ? "double" : "single"
      }
      for (at = 1; at <= count; at++) {
        if (pair == "single" && (b[at] == 39 || (b[at] == 94 && b[at - 1] == 10))) put("\\" as[b[at]], "")
        else if (at in hidden && b[at] != 10) put(sprintf("\\%03o", b[at]), "printf")
        else put(as[b[at]], pair)
      }
      put(".", "")
    }') && __fnsh_result=${__fnsh_result%.}
}
