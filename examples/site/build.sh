#!/usr/bin/env bash
# Builds the blog in src/ into public/, and prints the files that changed.
# shellcheck disable=SC2016,SC2034,SC2154 # Lambdas are in single quotes, and --into assigns.
set -euo pipefail
shopt -s globstar nullglob
cd "$(dirname "$0")"
eval "$(command fnsh init bash)"

name='Ink & Pebbles'
about='Notes on small tools and long walks'
home=https://blog.example.org

org() { pandoc --from org --wrap none --lua-filter theme/post.lua theme/options.org "$@"; }
page() { org --template theme/page.html --shift-heading-level-by 1 --email-obfuscation references --metadata site="$name" "$1"; }
picture() { convert - -auto-orient -resize '800x800>' -strip +dither -colors 16 png:- <"$1"; }
target() { case ${1,,} in *.org) echo "${1%.*}.html" ;; *.png | *.jpg | *.jpeg) echo "${1%.*}.png" ;; *) echo "$1" ;; esac; }
# Saves stdin, but leaves the file's date alone if it holds just that.
save() { cat >"$1.new" && if cmp -s "$1.new" "$1"; then rm "$1.new"; else mv "$1.new" "$1"; fi; }

archive() {
  printf '#+title: Archive\n#+description: %s\n#+begin_export html\n<ol class="archive">\n' "$about"
  map --fields '\t' --from "$1" '|_ date _ url title summary|
    <li><time>${date:0:10}</time> <a href="${url@html}">${title@html}</a> <p>${summary@html}</p></li>' || return
  printf '</ol>\n#+end_export\n'
}

feed() {
  echo '<?xml version="1.0" encoding="UTF-8"?>'
  map '<rss version="2.0"><channel><title>${1@html}</title><link>${home@html}/</link>
<description>${about@html}</description>' -- "$name"
  # Feed readers take a description for HTML, so it is escaped a second time.
  map --fields '\t' --from "$1" '|_ _ date url title summary|
    <item><title>${title@html}</title><link>${home@html}/${url@html}</link><guid>${home@html}/${url@html}</guid>
    <pubDate>$date</pubDate><description>${summary@html@html}</description></item>' || return
  echo '</channel></rss>'
}

mkdir -p .cache
cat build.sh theme/*.{html,lua,org,tsv} | save .cache/theme

# The sources, less an editor's backups and the drafts.
filter --into texts '[[ -f $1 ]]' -- src/**/*.org
filter --into others '[[ -f $1 && $1 != *[~#] && $1:e != org ]]' -- src/**/*
each -j auto --writes '.cache/$1.tsv' --reads .cache/theme 'org --to plain --template theme/facts.tsv $1 >$2' -- "${texts[@]}"
filter --into pages -v 'grep -q ^draft .cache/$1.tsv' -- "${texts[@]}"

# The posts, newest first.
each 'cat .cache/$1.tsv' -- "${pages[@]}" | filter --fields '\t' '|kind| [[ $kind == post ]]' |
  fnsh sortby -r --fields '\t' '|_ date| $date' >.cache/posts.tsv
archive .cache/posts.tsv | save .cache/index.org
feed .cache/posts.tsv | save .cache/feed.xml

# Remove what has no source, and bring the rest up to date.
sources=("${pages[@]}" "${others[@]}" .cache/index.org .cache/feed.xml theme/style.css)
declare -A wanted
each 'file=public/$(target ${1#*/}); wanted[$file]=yes' -- "${sources[@]}"
each '[[ -d $1 || ${wanted[$1]-} ]] || { rm $1 && echo removed $1; }' -- public/**/*
[[ ! -d public ]] || find public -type d -empty -delete
each -j auto --writes 'public/$(target ${1#*/})' --reads '$([[ $1:e == org ]] && echo .cache/theme || echo build.sh)' '
  case $1:e:l in org) page $1 ;; png | jpg | jpeg) picture $1 ;; *) cat $1 ;; esac >$2 && echo built $2' -- "${sources[@]}"
