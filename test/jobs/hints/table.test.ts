import { expect, test } from "vitest";
import { splitWords } from "../../../src/argv/split/words.js";
import { needs } from "../../support/index.js";
import { hintsOf } from "./support.js";

const VARIABLES = {
  "BASH_FUNC_greet%%": "() { echo $who $1; }",
  "BASH_FUNC_today%%": "() { date -d $1; }",
  "BASH_FUNC_save%%": "() { cp $1 $backup; }",
  port: "8000",
  dir: "out",
  zero: "0",
  album: "My Photos",
  fresh: "/no/such/Best - 2024",
  switches: "-a -v",
  sources: "/no/a.c /no/b.c",
  runner: "python3 tools",
};

const hintsFor = (line: string) => hintsOf([...splitWords(line), "item"], VARIABLES);

test.each([
  ["each 'rm ./'", "never uses"],
  ["each today", "never uses"],
  ["each '|file| rm ./'", "never uses"],
  ["each 'for x in a b; do echo $x; done'", "never uses"],
  ["each 'rm {}'", "the item is $1"],
  ["eachf 'rm {}'", "appended"],
  ["map '|a, b| $a'", "|a b|"],
  ["map '|file-size| $file-size'", "|file_size|"],
  ["map '|name 2024| $name'", "|name _2024|"],
  ["each 'cp $1 $dest/'", "export it"],
  ["each 'cp $1 \"${OUT}\"'", "${OUT-}"],
  ["each 'cp $1 $album/'", 'write "$album"'],
  ["each 'cp $1 out/${album}'", 'write "$album"'],
  ["each 'mkdir $fresh; cp $1 out'", 'write "$fresh"'],
  ["each 'rm $f'", "the item is $1"],
  ["each 'echo $((size * $1))'", "$size is not set"],
  ["eachf save", "$backup is not set"],
  ["filter '[[ $1 == $pattern ]]'", "$pattern is not set"],
  ["map '|name| $name_old'", "${name}_old"],
  ["map '|region| $regoin'", 'mean "region"'],
  ["map --csv --header '$region'", "|region|"],
  ["filter --json '|id| [[ -n $name ]]'", "|id name|"],
  ["each 'n=$((n+1)); mv $1 $n.jpg'", "$FNSH_INDEX"],
  ["each '((++port)); echo $1 $port'", "same port"],
  ["each 'let n++; echo $1 $n'", "same n"],
  ["each 'n=$(expr $n + 1); echo $1 $n'", "same n"],
  ["each 'zero=$((zero + $1)); echo $zero'", "fold"],
  ["each 'all+=($1)'", "fold"],
  ["each 'all=\"$all $1\"'", "fold"],
  ["map '$((n += 1)) $1'", "same n"],
  ["each --batch 'gzip $1'", "$@"],
  ["each -n 3 '|a b| cp $a $b'", "|a b _|"],
  ["each --by '$1:e' 'gzip $1'", "$@"],
  ["fold -n 2 'echo $1$2' ''", "$@"],
  ["map '${1:A}'", "realpath"],
  ["map '${1:A:h}'", "realpath"],
  ["each 'ls $1:A'", "realpath"],
  ["each 'f=$1; echo ${f:t}'", "works on a parameter"],
  ["countby --words --sum 3 '$1'", "'$3'"],
  ["each --by region 'echo $@'", "one group"],
  ["map --csv --header '|v| $v $2'", "$2 is empty"],
  ["map --csv --header --by '$2' '|v| $FNSH_KEY $#'", "$2 is empty"],
])("%s gets a hint", async (line, text) => {
  expect((await hintsFor(line)).map((hint) => hint.text)).toEqual([expect.stringContaining(text)]);
});

test.each([
  "each 'echo $@'",
  "each 'echo ${#1}'",
  "each 'for x; do echo $x; done'",
  "each 'echo $argv'",
  "each '|_| date'",
  "each '|n| ((n > 1))'",
  "each '|who| greet'",
  "each '. ./script; echo $from_script'",
  "each 'echo $FNSH_INDEX'",
  "each 'cp $1 ${dest:-.}/'",
  "each 'cp $1 $dir/$RANDOM'",
  "each '[ -z \"$quiet\" ] && echo $1'",
  "each '[[ $MODE == fast ]] || sleep $1'",
  "each '(( verbose )) && echo $1'",
  "each 'cp $1 \"$album\"/'",
  "each 'cp $switches $sources $album $1'",
  "each 'echo $1 $album/'",
  "each '$runner/run.py $1'",
  "each 'album=out; cp $1 $album/'",
  "each 'IFS=; cp $1 $album/'",
  "each '|album| cp $album/a .'",
  "each 'cc $CFLAGS -c $1'",
  "each 'read -r a b <<< $1; echo $b $a $REPLY'",
  "each '[[ $1 =~ (.) ]] && echo ${BASH_REMATCH[1]}'",
  "each 'awk \"{ print \\$NF }\" $1'",
  "each --via env 'echo $1 $SLURM_JOB_ID'",
  "each 'n=0; n=$((n + $1)); echo $n'",
  "each 'for ((i = 0; i < $1; i++)); do s=$((s + i)); done; echo $s'",
  "each 'port=$((port + $1)); echo $port'",
  "each 'dir=$dir/$1; echo $dir'",
  "each 'PATH=$PATH:$1; make'",
  "each '[ -d $1 ] && flags+=(-r); rm ${flags[@]} $1'",
  "each '|n| ((n++)); echo $n'",
  "each --batch 'gzip $@'",
  "eachf --batch gzip",
  "each --batch 'echo $1 and $# more'",
  "each --batch 'first=$1; shift; echo $first'",
  "each -n 2 'echo $2'",
  "each -n 2 '|a _| echo $a'",
  "each -n 2 'echo $1:s/x/$2/'",
  "map --by '$1:e' '$FNSH_KEY $1'",
  "each --by '$1:e' 'mkdir $FNSH_KEY'",
  "fold -n 2 'echo $1$2$3' ''",
  "map '${1}:A $1:A1'",
  "map '|text a| ${text:a}'",
  "map '| 1 | $1 |'",
  "countby --sum '$1' all",
  "each 'declare -A seen; ((seen[key] += $1)); echo ${seen[key]} $((0x$1 + v$1))'",
])("%s gets none", async (line) => {
  expect(await hintsFor(line)).toEqual([]);
});

test.each([
  ["each 'cp $1 $dest/'", true],
  ["each 'echo $1 $dest/'", false],
  ["each 'cp $1 $album/'", true],
  ["each 'n=$((n+1)); mv $1 $n.jpg'", true],
  ["each 'n=$((n+1)); echo $1 $n'", false],
  ["each --batch 'gzip $1'", true],
  ["map --batch '$1'", false],
])("%s is worth a question: %s", async (line, isHarmful) => {
  const [{ harm }] = await hintsFor(line);
  expect(harm !== undefined).toBe(isHarmful);
});

needs("zsh").test.each(["print ${1:A} $commands[git] $((sqrt(4)))", "print ${(q)1}", "print $=1", "print ${${1:t}:r}"])(
  "%s gets none in zsh",
  async (lambda) => expect(await hintsOf(["each", "--shell", "zsh", lambda, "item"])).toEqual([]),
);
