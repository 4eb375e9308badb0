import fc, { type Arbitrary } from "fast-check";
import { fromText } from "../../../src/base/bytes.js";
import type { Trial } from "./oracle.js";

const pick = (choices: string) => fc.constantFrom(...choices.split("  "));
const many = (piece: Arbitrary<string>, maxLength: number, minLength = 0, separator = "") =>
  fc.array(piece, { minLength, maxLength }).map((pieces) => pieces.join(separator));
/** A template literal whose holes are generated. */
const text = (fixed: TemplateStringsArray, ...holes: Arbitrary<string>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: fixed }, ...values));

const ACCENT = fromText("é");
const tameCharacter = fc.constantFrom(..."aaabb../B1zZ@");
const wildCharacter = fc.constantFrom(
  ..." \t\n*?[]\\'\"$&!(-=~#%^{|<\x01\x7f\x81\x83\xc3\xa9\xff",
  ACCENT,
  fromText("日"),
);
export const path = many(fc.oneof({ arbitrary: tameCharacter, weight: 8 }, wildCharacter), 7);
const integer = fc.oneof(
  fc.integer({ min: -9, max: 20 }).map(String),
  pick(
    "0  1  2  08  010  -0  -007  +3  255  256  2147483648  -4294967297  9007199254740991  9007199254740993  1.5  0x1f",
  ),
);
const oddity = pick("-n  -e  -  --  -ne  !  (  )  =  -a  -o  -f  ]  a\\nb  \\c  -n x");
const parameter = fc.oneof(path, many(tameCharacter, 2), integer, { arbitrary: oddity, weight: 1 });
const items = fc.array(
  fc.oneof(
    fc.tuple(path, many(tameCharacter, 2)),
    fc.tuple(path, path),
    fc.tuple(integer, integer),
    fc.array(parameter, { maxLength: 3 }),
  ),
  { minLength: 16, maxLength: 16 },
);

const anyPattern = many(
  fc.oneof(
    { arbitrary: pick("*  *  a  b  .  ab  ?"), weight: 4 },
    pick(
      `\\/  \\*  "a*"  'b'  [ab]  [!a]  [^.]  [a-z]  [0-9.]  [[:upper:]]  [-a]  «$2»  «$2»  \${word}  \${starred}  "$starred"  \${empty}  ${ACCENT}  -  #  %  ~  ^  =  !  ]`,
    ),
  ),
  4,
  1,
);
const star = fc.constantFrom("", "*");
const pattern = fc.oneof(anyPattern, text`${star}${pick(`a  .  ab  \\/  «$2»  ${ACCENT}`)}${star}`);
const casePattern = pattern.filter((each) => !each.startsWith("#"));
const operand = many(pick(`x  x  _  .  /  *  a b  «$2»  "q"  \${word}  \${starred}  \\/  &  :  =  ${ACCENT}`), 2);

const { sum } = fc.letrec<{ sum: string }>((tie) => ({
  sum: fc.oneof(
    { maxDepth: 3 },
    pick("‹$1›  ‹$1›  ‹$2›  0  1  2  3  7  0x10  seven  $seven  $minus  minus  ${#1}  $#"),
    {
      arbitrary: text`${tie("sum")}${pick(" +   -  -  +  *  /  %  **  <<  >>  &  |  ^  <  <=  >  >=  ==  !=  &&  ||")}${tie("sum")}`,
      weight: 4,
    },
    text`${pick("-  +  !  ~")}${tie("sum")}`,
    text`( ${tie("sum")} )`,
    text`${tie("sum")} ? ${tie("sum")} : ${tie("sum")}`,
  ),
}));

const operation = fc.oneof(
  { arbitrary: text`${pick("#  ##  %  %%")}${pattern}`, weight: 3 },
  { arbitrary: text`${pick("/  //  /#  /%")}${pattern}/${operand}`, weight: 3 },
  text`${pick("/  //  /#  /%")}${fc.oneof(pattern, pick("/x  «$2»/x"))}`,
  text`${pick(":-  -  :+  +")}${operand}`,
  text`:${pick("0  1  2  9  (-1)  (-3)  1+1  $seven")}${fc.oneof(fc.constant(""), pick(":0  :1  :3  :-1  :-4"))}`,
  pick("^^  ,,  ^  ,  @U  @u  @L"),
);
const parameterExpansion = fc.oneof(pick("$1  $2  ${3}  ${#1}"), {
  arbitrary: text`\${${pick("1  1  1  2")}${operation}}`,
  weight: 3,
});

const regexAtom = pick(
  "a  b  .  \\.  /  [ab]  [^a]  [0-9]  [[:alpha:]]  (a|b)  (ab|a)  (a+b?)  (\\.|/)  1  ab  (ab)  a\\.",
);
const regex = text`${fc.constantFrom("", "^")}${many(text`${regexAtom}${fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}", "{2,}")}`, 3, 1)}${fc.constantFrom("", "$", "|b$")}`;

const { statement, word } = fc.letrec<Record<"statement" | "word" | "condition" | "list" | "simple", string>>(
  (tie) => ({
    word: many(
      fc.oneof(
        { maxDepth: 3 },
        { arbitrary: pick("«$1»  «$1»  «$2»"), weight: 2 },
        { arbitrary: text`«${parameterExpansion}»`, weight: 3 },
        pick(
          `a  .  -  'b c'  ""  \\*  "\\a"  $'\\t'  «$@»  "$*"  $#  $?  \${x}  "$x"  "$y"  \${word}  \${spaced}  "\${x:-d}"  "\${word%b}"  "\${y+s}"`,
        ),
        text`$(( ${sum} ))`,
        text`"$( ${tie("simple")} )"`,
      ),
      2,
      1,
    ),
    condition: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: text`«$1» ${pick("==  !=  =")} ${casePattern}`, weight: 3 },
      text`«$1» =~ ${regex}`,
      text`${pick("-n  -z")} ${tie("word")}`,
      text`$(( ‹$1› )) ${pick("-eq  -ne  -lt  -le  -gt  -ge")} ${pick("3  $seven  ${#2}")}`,
      text`${tie("condition")} ${pick("&&  ||")} ${tie("condition")}`,
      text`! ( ${tie("condition")} )`,
    ),
    simple: fc.oneof(
      { arbitrary: text`${pick("echo  echo  echo -n")} ${many(tie("word"), 2, 0, " ")}`, weight: 3 },
      {
        arbitrary: text`printf '${many(pick("%s  %s  <%s>  \\n  %d  %5s  %-4s|  %.2s  %03d  %4i  %-3d|  %x  %02X  %o  %%  \\101  \\t  \\\\  \\033"), 3, 1)}' ${many(tie("word"), 3, 0, " ")}`,
        weight: 3,
      },
      text`[ ${fc.constantFrom("", "!")} ${tie("word")} ${pick("=  !=  ==  -eq  -lt  -ge")} ${tie("word")} ]`,
      text`test ${fc.constantFrom("", "!", "-n", "-z", "! -z")} ${tie("word")}`,
      text`[[ ${tie("condition")} ]]`,
      text`(( ${sum} ))`,
      text`${pick("x=  x=  y=  x+=")}${tie("word")}`,
      text`${pick("show  shadow  early  quit  loose")} ${many(tie("word"), 2, 0, " ")}`,
      pick("true  false  :  return  return 3  exit 4  return «$1»  exit"),
    ),
    statement: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: tie("simple"), weight: 5 },
      text`${tie("simple")} ${pick("&&  ||")} ${tie("statement")}`,
      text`! ${tie("simple")}`,
      text`if ${tie("list")}; then ${tie("list")}; ${fc.oneof(fc.constant(""), text`else ${tie("list")};`)} fi`,
      text`case ${tie("word")} in ${casePattern}) ${tie("list")};; ${casePattern}|${casePattern}) ;; esac`,
      text`{ ${tie("list")}; }`,
      text`( ${tie("list")} )`,
    ),
    list: many(tie("statement"), 2, 1, "; "),
  }),
);

export const FUNCTIONS = {
  show: `printf '[%s]' "$#" "$@"; y=\${1%.*}`,
  shadow: `local x="$1" y=in; show "$x"; echo "$x$y"`,
  early: `[ -n "$1" ] || return 5; echo "$(( $1 * 2 ))"`,
  quit: `case $1 in *a*) exit 6;; esac`,
  loose: "echo $1 ${2#$1} $*",
};

const trial = (lambda: Arbitrary<string>, isTemplate = false): Arbitrary<Trial> =>
  fc.record({ lambda, items }).map((each) => ({ ...each, isTemplate, functions: FUNCTIONS }));

const list = pick('«$@»  «$@»  "$*"  x«$@»  $#');
const longList = fc.array(fc.oneof(many(tameCharacter, 3), fc.nat(99).map(String)), { minLength: 101, maxLength: 110 });
const lists = fc.record({
  lambda: fc.oneof(
    text`${pick("echo  echo -n  echo a  show")} ${many(list, 2, 1, " ")}`,
    text`printf '${many(pick("%s  %s\\n  <%4s>  %.1s  %d  -"), 2, 1)}' ${many(list, 2, 1, " ")}`,
  ),
  items: fc
    .tuple(fc.array(fc.array(parameter, { maxLength: 5 }), { minLength: 8, maxLength: 8 }), longList)
    .map(([short, long]) => [...short, long]),
  functions: fc.constant(FUNCTIONS),
});

const accented = many(fc.constantFrom(..."aab.1Z ééÉñøőŐßİıǅµÿσςЖжệა日€😀\u0301\u00a0").map(fromText), 5);
const characterPattern = many(
  pick(
    `?  ?  *  a  ${ACCENT}  [!a]  [a-z]  [^a-zA-Z0-9]  [0-9]  [[:alpha:]]  [![:alnum:]]  [[:upper:]]  [[:lower:].]  [[:space:]]  [[:punct:]]`,
  ),
  3,
  1,
);
const characters = fc.record({
  lambda: fc.oneof(
    text`printf %s "\${1${pick("#  ##  %  %%")}${characterPattern}}"`,
    text`printf %s "\${1${pick("/  //  //  /#  /%")}${characterPattern}/_}"`,
    text`printf %s "${pick("${#1}  ${1:1}  ${1:1:2}  ${1:(-2)}  ${1:0:-1}  ${1^^}  ${1,,}  ${1^}  ${1,}")}"`,
    text`printf '${pick("%4s  %-6s|  %.2s  %5.3s")}' «$1»`,
    text`case «$1» in ${characterPattern}) echo yes;; esac`,
    text`[[ «$1» =~ ${regex} ]]`,
  ),
  items: fc.array(fc.tuple(fc.oneof({ arbitrary: accented, weight: 7 }, path)), { minLength: 24, maxLength: 24 }),
});

export const TRIALS = {
  characters,
  lists,
  templates: trial(many(fc.oneof(parameterExpansion, parameterExpansion, pick("-  <  $*  ${word}")), 2, 1), true),
  words: trial(text`printf '<%s>' ${word}`),
  patterns: trial(text`case «$1» in ${casePattern}) echo yes;; esac`),
  "regular expressions": trial(text`[[ «$1» =~ ${regex} ]]`),
  arithmetic: trial(text`echo $(( ${sum} ))`),
  programs: trial(many(statement, 3, 1, "; ")),
};

const line = many(fc.oneof({ arbitrary: fc.constantFrom(..."aabB1.:://  -_\t"), weight: 20 }, wildCharacter), 9);
const lines = fc.array(fc.tuple(line, many(tameCharacter, 2)), { minLength: 12, maxLength: 12 });
const onLines = (lambda: Arbitrary<string>): Arbitrary<Trial> => fc.record({ lambda, items: lines });

const trSet = pick(
  "a-z  A-Z  a-cx-z  ab  b  _  -  ./  ._-  ' '  ' :'  0-9  '\\n'  '\\t\\101'  '\\\\'  '[a-z]'  '[A-Z]'  '[:upper:]'  '[:lower:]'  '[:space:]'  '[:punct:]'  '[:alnum:]\\n'  aa  '[a*]'",
);
const cutList = pick("1  2  3  2-  -2  1,3  2-3  1,3-  2,4-5  1,2  3,1  7");
const filter = fc.oneof(
  text`tr ${fc.constantFrom("", "", "", "-s", "-c", "-cs", "-ds")} ${trSet} ${trSet}`,
  text`tr ${pick("-d  -s  -cd  -c -d  -cs")} ${trSet}`,
  pick("tr '[:lower:]' '[:upper:]'  tr '[:upper:]' '[:lower:]'"),
  text`cut ${pick("-d:  -d /  -d.  -d' '  -s -d:  -s")} ${pick("-f  -f ")}${cutList}`,
  text`cut ${pick("-c  -b")} ${cutList}`,
);
const pathProgram = pick("basename «$1»  basename «$1» «$2»  basename -- «$1» b  dirname «$1»  dirname -- «$1»");
const programCall = fc.oneof(
  pathProgram,
  text`${fc.oneof(pathProgram, pick("echo «$1»  printf %s «$1»  printf '%s\\n' «$1» «$2»"))} | ${many(filter, 2, 1, " | ")}`,
  text`${filter} <<< «$1»`,
);

const group = text`(${many(text`${pick("a  b  .  .  [ab]  [^/]  /  :  (a|ab)  (b*)")}${fc.constantFrom("", "*", "+", "?")}`, 2, 1)})`;
const grouped = text`${fc.constantFrom("", "^")}${many(fc.oneof(group, text`${group}?`, pick("a  /  .*  :?  b{1,2}")), 3, 1)}${fc.constantFrom("", "$")}`;
const fraction = text`${pick("0  0  1  2  9  99  -1  -0  1234567  01")}${fc.oneof(fc.constant(""), text`.${many(pick("0  1  2  5  5  7  9"), 4, 1)}`)}`;

const heldAtom = fc.oneof(
  regexAtom,
  pick(
    `\\s  \\S  \\w  \\W  \\/  \\-  \\\\  [^"]  [()<&|{$!]  <  &  "  ${ACCENT}  (aaaabbbbaaaabbbb|bbbbaaaabbbbaaaa|:)  (.?){40}`,
  ),
);
const heldRegex = text`${fc.constantFrom("", "^")}${many(text`${heldAtom}${fc.constantFrom("", "", "*", "+", "?")}`, 3, 1)}${fc.constantFrom("", "$")}`;
const { extended } = fc.letrec<{ extended: string }>((tie) => ({
  extended: many(
    fc.oneof(
      { maxDepth: 2 },
      pick("a  b  .  /  *  *  ?  [ab]  [!a]"),
      text`${pick("@  @  ?  +  *")}(${many(fc.oneof(tie("extended"), pick("a  ab  :  ")), 2, 1, "|")})`,
    ),
    3,
    1,
  ),
}));
const shortItems = fc.array(fc.tuple(many(fc.constantFrom(..."aaabb./:", ACCENT), 4)), {
  minLength: 30,
  maxLength: 30,
});

/** Each with the shells that have it, if not all do. */
export const FORMS: Record<string, { trials: Arbitrary<Trial>; shells?: readonly string[] }> = {
  "calls of programs": { trials: onLines(fc.oneof(programCall, text`echo "<$(${programCall})>"`)) },
  reads: {
    shells: ["bash", "zsh"],
    trials: onLines(
      text`${fc.constantFrom("", "IFS=:", "IFS=/", "IFS=", "IFS=': '", "IFS=./", "IFS=$'\t'")} read ${fc.constantFrom("", "-r")} ${fc.oneof(
        text`${pick("x  x y  x y z  _ x _ y  x _  NAME y")} <<< «$1»; printf '<%s>' "$x" "$y" "$z"`,
        text`-a list <<< «$1»; printf '<%s>' ${pick('${#list[@]}  "${list[*]}"  "${list[1]}"  "${list[-1]}"  "$list"')}`,
      )}`,
    ),
  },
  matches: {
    shells: ["bash", "zsh"],
    trials: onLines(
      fc.oneof(
        text`[[ «$1» =~ ${grouped} ]]; printf '<%s>' $? "\${BASH_REMATCH[*]}" \${#BASH_REMATCH[@]} "\${BASH_REMATCH[1]}"`,
        pick("[[ «$1» =~ (1+) ]] && echo $((BASH_REMATCH[1] + 2))"),
        text`[[ «$1» =~ '${grouped}' ]]; printf '<%s>' $? "$MATCH" "\${match[*]}" "$match[1]-\${match[2]}"`,
      ),
    ),
  },
  "matches among characters": {
    shells: ["bash"],
    trials: fc.record({
      lambda: text`[[ «$1» =~ ${fc.oneof(grouped, pick("^$  (.)\\ (.*)"))} ]]; printf '<%s>' $? "\${BASH_REMATCH[*]}"`,
      items: fc.array(fc.tuple(accented), { minLength: 24, maxLength: 24 }),
    }),
  },
  "expressions in variables": {
    shells: ["bash", "zsh"],
    trials: onLines(
      text`x='${heldRegex}'; ${fc.constantFrom("", "", "(x=b);", "false && x=b;", "x=^a;", '[ -n "$2" ] || x=b;')} [[ «$1» =~ ${pick('$x  $x  "$x"  ^${x}')} ]]`,
    ),
  },
  "groups in patterns": {
    shells: ["bash"],
    trials: fc.record({
      lambda: fc.oneof(
        text`[[ «$1» ${pick("==  !=")} ${fc.oneof(extended, text`!(${extended})`)} ]]`,
        text`x='${extended}'; [[ «$1» == ${pick('$x  a${x}  "$x"@(|a)')} ]]`,
      ),
      items: shortItems,
    }),
  },
  "loops and arrays": {
    trials: onLines(
      fc.oneof(
        text`NAME=; for x in ${many(pick("a  «$1»  «$2»  'b c'  «$@»"), 3, 1, " ")}; do ${many(
          pick('echo $x  y=$y$x  [ "$x" = a ] && continue  [ -n "$x" ] || break  false  (echo "$x"; exit 2)  NAME=$x'),
          3,
          1,
          "; ",
        )}; done; echo "$? $x $y $NAME"`,
        text`x=«$1»; list=(${pick("«$1»  $x  $x  $(echo «$1»)")} a); list+=(${pick('«$2»  ""  «$@»')}); echo ${pick('"${list[2]}"  ${#list[@]}  ${#list[0]}  "${list[*]}"  "${list[1+2]:-d}"')}`,
      ),
    ),
  },
  "escapes and quotes": {
    shells: ["bash", "zsh", "busybox"],
    trials: onLines(
      fc.oneof(
        text`echo ${pick("-e  -ne  -en")} «$1»${pick(`'\\t'  'a\\n'  '\\\\'  '\\c'  ""`)} «$2»`,
        pick(`echo «\${1@Q}»  printf -v x '%s-%4s' «$1» «$2»; echo "$x"`),
      ),
    ),
  },
  fractions: {
    shells: ["bash", "zsh", "dash", "busybox"],
    trials: fc.record({
      lambda: text`printf %${pick("f  .0f  .1f  .2f  .3f  8.2f  -7.1f  07.2f")} «$1»`,
      items: fc.array(fc.tuple(fraction), { minLength: 40, maxLength: 40 }),
    }),
  },
};

export const modifiers = many(
  pick(":r  :e  :h  :t  :r  :e  :h  :t  :l  :u  :s/a/b/  :gs/a/xy/  :gs/ab//  :s/./&-/  :gs,/,_,  :gs/*/x/"),
  3,
  1,
);
