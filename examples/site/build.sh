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

# update TARGET RECIPE SOURCE [INPUT…] saves what `RECIPE SOURCE` prints, unless nothing has changed since it last did.
update() {
  local target=$1 recipe=$2 note=.cache/notes/$1 sums
  sums=$(cksum build.sh "${@:3}") || return
  [[ -f $target && -f $note.sums && $sums == "$(<"$note.sums")" ]] && return
  mkdir -p "${target%/*}" "${note%/*}"
  make_by "$recipe" "$3" >"$note.new" || { echo "cannot build $target from $3" >&2 && return 1; }
  mv "$note.new" "$target" && echo "$sums" >"$note.sums" || return
  [[ $target == .cache/* ]] || echo "built $target"
}

# A command whose name is in a variable could be eval, so fnsh would not give it a file named $(reboot).
make_by() {
  case $1 in
    facts) facts "$2" ;; page) page "$2" ;; picture) picture "$2" ;; archive) archive "$2" ;; feed) feed "$2" ;; cat) cat "$2" ;;
  esac
}

org() { pandoc --from org --wrap none --lua-filter theme/post.lua theme/options.org "$@"; }
facts() { org --to plain --template theme/facts.tsv "$1"; }
page() { org --template theme/page.html --shift-heading-level-by 1 --email-obfuscation references --metadata site="$name" "$1"; }
picture() { convert - -auto-orient -resize '800x800>' -strip +dither -colors 16 png:- <"$1"; }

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

# Sort the sources by kind, less an editor's backups and the drafts.
filter --into files '[[ -f $1 && $1 != *[~#] ]]' -- src/**/*
filter --into texts '[[ $1:e == org ]]' -- "${files[@]}"
filter --into pictures '[[ $1:e:l =~ ^(png|jpe?g)$ ]]' -- "${files[@]}"
filter --into others -v '[[ $1:e == org || $1:e:l =~ ^(png|jpe?g)$ ]]' -- "${files[@]}"
each -j auto 'update .cache/$1.tsv facts $1 theme/*.{lua,org,tsv}' -- "${texts[@]}"
filter --into pages -v 'grep -q ^draft .cache/$1.tsv' -- "${texts[@]}"

# The posts, newest first.
each 'cat .cache/$1.tsv' -- "${pages[@]}" | filter --fields '\t' '|kind| [[ $kind == post ]]' |
  fnsh sortby -r --fields '\t' '|_ date| $date' >.cache/posts.tsv
update .cache/index.org archive .cache/posts.tsv

# The plan: what each file of the site is made from, and how. These lambdas run in this shell, so they can fill it in.
declare -A sources recipes
plan() {
  [[ ! ${sources[$1]-} ]] || { echo "both ${sources[$1]} and $3 would become $1" >&2 && return 1; }
  targets+=("$1") recipes[$1]=$2 sources[$1]=$3
}
each 'plan public/${1:r:s,src/,,}.html page $1' -- "${pages[@]}"
each 'plan public/${1:r:s,src/,,}.png picture $1' -- "${pictures[@]}"
each 'plan public/${1#src/} cat $1' -- "${others[@]}"
plan public/index.html page .cache/index.org
plan public/feed.xml feed .cache/posts.tsv
plan public/style.css cat theme/style.css

# Remove what is not in the plan, and bring the rest up to date.
each '[[ -d $1 || ${sources[$1]-} ]] || { rm $1 && echo removed $1; }' -- public/**/*
[[ ! -d public ]] || find public -type d -empty -delete
each -j auto '
  theme=(); [[ ${recipes[$1]} != page ]] || theme=(theme/*.{html,lua,org})
  update $1 "${recipes[$1]}" "${sources[$1]}" "${theme[@]}"' -- "${targets[@]}"
