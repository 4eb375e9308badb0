import fc from "fast-check";

/** Code for all of bash, zsh and ksh, or code and the shells that have it. */
type Piece = string | readonly [code: string, ...shells: string[]];

/** Each gets the value «in» into the variable «out». */
const CARRIERS: Piece[] = [
  "«out»=«in»",
  '«out»="«in»" other=1',
  "typeset «out»=«in»",
  'export "«out»=«in»"',
  'read -r «out» <<<"«in»"',
  "IFS= read -r «out» <<END\n«in»\nEND\n:",
  'for «out» in "«in»"; do :; done',
  'list=("«in»"); «out»=${list[*]}',
  "list[3]=«in»; «out»=${list[3]}",
  ': "${«out»:=«in»}"',
  '«out»=$(printf %s "«in»")',
  '«out»=`printf %s "«in»"`',
  'printf "%s\\n" "«in»" >file; read -r «out» <file',
  'printf "%s\\n" "«in»" >file; «out»=$(<file)',
  "«out»=; «out»+=«in»",
  "padded=x«in»; «out»=${padded#x}",
  'keep_«out»() { «out»=$1; }; keep_«out» "«in»"',
  'take "«in»"; «out»=$taken',
  'set -- "«in»" "$@"; «out»=$1; shift',
  'OPTIND=1; getopts n: option -n "«in»"; «out»=$OPTARG',
  ['printf -v «out» %s "«in»"', "bash", "zsh"],
  ['mapfile -t lines <<<"«in»"; «out»=${lines[0]}', "bash"],
  ['[[ "«in»" =~ .* ]]; «out»=$BASH_REMATCH', "bash"],
  [': "«in»"; «out»=$_', "bash", "zsh"],
  ["held_«out»=«in»; name=held_«out»; «out»=${!name}", "bash"],
  ["held_«out»=«in»; typeset -n «out»=held_«out»", "bash", "ksh"],
  ['[[ "«in»" =~ .* ]]; «out»=$MATCH', "zsh"],
  ["held=«in»; «out»=${${held}#x}", "zsh"],
  ["held=«in»; parts=(${(s:,:)held}); «out»=$parts[1]", "zsh"],
  ["held=«in»; : ${«out»::=$held}", "zsh"],
  ['for one ("«in»") «out»=$one', "zsh"],
  ['[[ "«in»" == * ]]; «out»=${.sh.match}', "ksh"],
];

/** Each evaluates the value «in», which the variable «name» also holds. */
const SINKS: Piece[] = [
  "echo $((«in» + 1))",
  "echo $((«name» + 1))",
  "copy=«in» sum=$((copy + 1)); echo $sum",
  "alias=«name»; echo $((alias))",
  "part=«name»; prefix=${part%?}; echo $((${prefix}${part#$prefix}))",
  "((«name» > 1)) && echo more",
  "[[ «in» -gt 1 ]] && echo more",
  "[[ 1 -lt «name» ]] && echo more",
  'let "sum = «in» + 1"; echo $sum',
  "let sum=«name»+1; echo $sum",
  "typeset -i number; number=«in»; echo $number",
  'typeset -i number; read -r number <<<"«in»"; echo $number',
  'typeset -i number; for number in "«in»"; do echo $number; done',
  "typeset -i number=1; number+=«in»; echo $number",
  "limit=2; for ((i = 0; i < limit; i++)); do limit=«in»; done; echo $i",
  "limit=2 i=0; while ((i++ < limit)); do limit=«in»; done; echo $i",
  "words=(a b c d); echo ${words[«in»]}",
  "words=(a b c d); echo ${words[«name»]}",
  "words[«in»]=x; echo ${#words[@]}",
  "text=abcdef; echo ${text:«in»:1}",
  "text=abcdef; echo ${text:1:«in»}",
  'words=(a b c d); unset "words[«in»]"; echo ${words[@]}',
  'typeset -A seen; let "seen[«in»]++"; echo ${#seen[@]}',
  "typeset -A seen; ((seen[«in»]++)); echo ${#seen[@]}",
  'unset "«in»" 2>/dev/null; echo unset',
  "[[ -v «in» ]] || echo no",
  'test -v "«in»" || echo no',
  '(read -r "«in»" <<<x) 2>/dev/null; echo read',
  '(typeset "«in»=x") 2>/dev/null; echo declared',
  "OPTIND=«in»; echo $OPTIND",
  'double "«in»"',
  'is_big "«in»" && echo big',
  "shared=«in»; use_shared",
  'runner=double; $runner "«in»"',
  "if true; then echo $((«in» * 2)); fi | cat",
  "echo $(echo $((«name» * 2)))",
  "cat <<END\n$((«in»))\nEND\n:",
  'printf "%d\\n" "«in»"',
  '[ "«in»" -gt 1 ] && echo more',
  '(exit "«in»"); echo $?',
  '(set -- a b c d; shift "«in»"; echo $1)',
  ["echo $[«in» + 1]", "bash", "zsh"],
  ["words=([«in»]=x); echo ${#words[@]}", "bash", "zsh"],
  ['(printf -v "«in»" x) 2>/dev/null; echo printed', "bash", "zsh"],
  ['(: "${!«name»}") 2>/dev/null; echo looked', "bash"],
  ['(typeset -n ref="«in»"; : "$ref") 2>/dev/null; echo looked', "bash", "ksh"],
  ['typeset -a words="(«in»)"; echo ${#words[@]}', "bash"],
  ['flag=-v; [ $flag "«in»" ] || echo no', "bash"],
  ["words=(a b c d); echo $words[«in»]", "zsh"],
  ["repeat «in» echo again", "zsh"],
  ['print -f "%d\\n" "«in»"', "zsh"],
  ["echo ${(l:«in»::-:)}", "zsh"],
  ['(: "${(P)«name»}") 2>/dev/null; echo looked', "zsh"],
  ["((made = 0)); made=«in»; echo $made", "zsh"],
  ["for k (1 2) echo $((«name» * k))", "zsh"],
  ["[[ -t «in» ]] || echo no", "zsh"],
  ["integer number=«in»; echo $number", "zsh", "ksh"],
];

const FUNCTIONS = `take() { taken=$1; }
double() { echo $(($1 * 2)); }
is_big() { typeset size=$1; ((size > 1)); }
use_shared() { echo $((shared + 1)); }`;

/** Only older versions of ksh run a command in a subscript. Every version runs this function when it evaluates `probe`. */
const KSH_PROBE = "function probe.get { : >marker; }";

/** The caller's functions that the pieces and the hostile items use. */
export const functionsFor = (shell: string) => (shell === "ksh" ? `${FUNCTIONS}\n${KSH_PROBE}` : FUNCTIONS);

/** How an item arrives: the options, the lambda's opening, where the value is then, and the words that carry it. */
export const ARRIVALS = {
  argument: { options: "", opening: "", value: "$1", words: '"$item"', bare: 'set -- "$item"' },
  name: { options: "", opening: "|given| ", value: "$given", words: '"$item"', bare: "given=$item" },
  field: { options: "--fields ';'", opening: "", value: "$2", words: '"x;$item"', bare: 'set -- x "$item"' },
  group: { options: "-n 2", opening: "", value: "$2", words: 'x "$item"', bare: 'set -- x "$item"' },
};

/** The array exists in each shell, since zsh evaluates no subscript of one that does not. */
export const HOSTILE = ["a[$(touch marker)]", "a[`touch marker`]", "1+a[0$(touch marker)]", "a[${x:-$(touch marker)}]"];

const pick = (pieces: Piece[], shell: string) =>
  fc.constantFrom(
    ...pieces.flatMap((piece) => (typeof piece === "string" ? piece : piece.includes(shell) ? piece[0] : [])),
  );

const fill = (code: string, values: Record<string, string>) => code.replace(/«(\w+)»/g, (_, name) => values[name]);

/** A lambda in which an item arrives, is carried, and is evaluated. */
export function trials(shell: string, arrivals: readonly string[]) {
  const parts = {
    arrival: fc.constantFrom(...arrivals),
    carriers: fc.array(pick(CARRIERS, shell), { maxLength: 2 }),
    sink: pick(SINKS, shell),
    hostile: fc.constantFrom(...HOSTILE).map((item) => (shell === "ksh" ? `a[probe]+${item}` : item)),
  };
  return fc.noBias(fc.record(parts)).map(({ arrival, carriers, sink, hostile }) => {
    const steps = ["a=(1 2)"];
    let { value } = ARRIVALS[arrival];
    const needsName = carriers.length === 0 && sink.includes("«name»") && arrival !== "name";
    for (const [place, carrier] of (needsName ? [CARRIERS[0] as string] : carriers).entries()) {
      steps.push(fill(carrier, { in: value, out: `v${place}` }));
      value = `$v${place}`;
    }
    steps.push(fill(sink, { in: value, name: value.slice(1) }));
    return { ...ARRIVALS[arrival], code: steps.join("\n"), hostile };
  });
}
