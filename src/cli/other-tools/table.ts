// The two tables of options in docs/other-tools.md, which also give the advice in a usage error. Cells are Markdown, and
// each option in backquotes counts. After a change, `npx vitest run -u test/cli/other-tools` rewrites the page.

/** Further spellings, which the page leaves out. A short option that takes a value is written with one. */
type Also = readonly string[];

type Equivalent = readonly [to: string, xargs: string, parallel: string, zargs: string, fnsh: string, also?: Also];
type Missing = readonly [option: string, instead: string, also?: Also];

// biome-ignore format: one row a line
export const EQUIVALENTS: readonly Equivalent[] = [
  ["append the item to a command", "`-n 1 CMD`", "`CMD`", "`-l1 -- … -- CMD`", "`eachf CMD`"],
  ["put the item anywhere", "`-I {}`", "`{}`", "`-I {}`", "`each '… $1 …'`", ["-i {}", "-J {}", "--replace"]],
  ["cut up a path", "-", "`{.}`, `--plus`", "-", "`$1:r`, `$1:t`, `$1:h`, `$1:e`"],
  ["know the worker's number", "`--process-slot-var NAME`", "`{%}`", "-", "`$FNSH_SLOT`"],
  ["give items as arguments", "-", "`::: a b`", "`-- a b --`", "`a b` after the lambda"],
  ["read items from a file", "`-a FILE`", "`-a FILE`, `:::: FILE`", "-", "`--from FILE`", ["--arg-file"]],
  ["read NUL-ended items", "`-0`", "`-0`", "`-0` splits the arguments", "`-0`"],
  ["end items at other text", "`-d CHAR`", "`-d TEXT`", "-", "`-d TEXT`"],
  ["pass N items at a time", "`-n N`, `-L N`", "`-n N`, `-N N`", "`-L N`", "`-n N`, with `$@`", ["-l N", "--max-lines", "--max-replace-args"]],
  ["pass as many as fit", "the default", "`-m`, `--xargs`", "the default", "`--batch`, with `$@`"],
  ["run nothing for no items", "`-r`", "the default", "`-r`", "the default", ["--no-run-if-empty"]],
  ["pass over empty lines", "the default", "`-r`", "-", "`--skip-empty`"],
  ["split a line into columns", "-", "`--colsep REGEX`", "-", "`--fields SEP`, a literal, or `--words`", ["-C REGEX", "--col-sep"]],
  ["read CSV", "-", "`--csv`", "-", "`--csv`"],
  ["name the columns", "-", "`--header :`, `{name}`", "-", "`--header '|name| … $name'`"],
  ["combine two lists", "-", "`:::: A B`", "-", "`--from A --cross B`"],
  ["pair two lists", "-", "`--link`, `::::+`", "-", "`--zip FILE`", ["--xapply"]],
  ["feed blocks to stdin", "-", "`--pipe --block SIZE`", "-", "`--pipe --block SIZE`", ["--spreadstdin", "--block-size", "--blocksize"]],
  ["feed each key's lines to stdin", "-", "`--pipe --group-by COL`, if sorted", "-", "`--pipe --by KEY`", ["--groupby"]],
  ["run N at once", "`-P N`", "`-j N`", "`-P N`", "`-j N`, `-j auto`, `-j 200%`", ["--max-procs"]],
  ["keep input order", "-", "`-k`", "-", "the default", ["--keep-order", "--keeporder", "--group"]],
  ["print as items finish", "-", "the default", "-", "`--unordered`"],
  ["print lines as they come", "the default", "`--line-buffer`", "the default", "`--live`", ["--lb", "--linebuffer", "--line-buffered", "-u", "--ungroup"]],
  ["keep each item's output", "-", "`--results DIR`", "-", "`--results DIR`", ["--result", "--files"]],
  ["label each line", "-", "`--tag`", "-", "`--tag`", ["--tagstring", "--tag-string", "--ctag"]],
  ["stop at a failure", "exit with 255", "`--halt now,fail=1`", "exit with 255", "`--fail-fast`", ["--halt-on-error"]],
  ["stop gently after N", "-", "`--halt soon,fail=N`", "-", "`--max-failures N`"],
  ["limit an item's time", "-", "`--timeout 30`", "-", "`--timeout 30s`"],
  ["try three times in all", "-", "`--retries 3`", "-", "`--retries 2`"],
  ["space out the starts", "-", "`--delay 0.2`", "-", "`--rate 5/s`"],
  ["spare the machine", "-", "`--load N`, `--memfree SIZE`", "-", "`--load N`, `--memfree SIZE`"],
  ["keep a log", "-", "`--joblog FILE`", "-", "`--log FILE`", ["--jl"]],
  ["finish an interrupted run", "-", "`--resume-failed`, by position", "-", "`--resume`, by content", ["--retry-failed"]],
  ["show progress", "-", "`--bar`, `--eta`", "-", "`--progress`"],
  ["see the commands first", "-", "`--dry-run`", "-", "`--dry-run`", ["--dryrun"]],
  ["print each command as it runs", "`-t`", "`-t`", "`-t`", "`--trace`", ["--verbose", "-v"]],
  ["ask before each command", "`-p`", "`-p`", "`-p`", "`--ask`", ["--interactive"]],
  ["use the terminal", "`-o`", "`--tty`", "the default", "`--tty`; the default for `each` over arguments, without `-j`", ["--open-tty"]],
  ["call a shell function", "-", "`export -f`, `env_parallel`", "the default", "`export -f`, or [`fnsh init`](shell.md)"],
  ["run on other machines", "-", "`-S 8/a,2/b`", "-", "`--ssh 8/a,2/b`", ["--sshlogin", "--sshloginfile", "--slf"]],
  ["run through another command", "-", "`--ssh CMD`", "-", "`--via CMD`, `--slurm`"],
  ["take files there and back", "-", "`--transferfile`, `--return`, `--cleanup`", "-", "`--copy`, with `--writes`", ["--transfer", "--trc", "--basefile"]],
  ["send a variable there", "-", "`--env NAME`", "-", "`--capture NAME`, if the lambda does not name it"],
];

// biome-ignore format: one row a line
export const MISSING: readonly Missing[] = [
  ["xargs's splitting at blanks", "`fnsh split -0` before `fnsh each -0`"],
  ["xargs `-E WORD`, zargs `-e`", "`fnsh takewhile '[ $1 != WORD ]'` before it", ["-e WORD", "--eof"]],
  ["`-s`, `-x`, which set the size of a command line", "`-n N`", ["--max-chars", "--exit", "--show-limits"]],
  ["`-P 0`, and changing the number during a run", "a fixed number"],
  ["parallel `-X`, which repeats the text round each item", "a loop over `$@` in the lambda"],
  ["parallel `--halt` with a share, or after successes", "`--max-failures N`; `first` stops at a success"],
  ["parallel `--resume` that passes over failures, `--timeout 200%`", "none"],
  ["parallel `--nice`", "`nice fnsh …`"],
  ["parallel `--shuf`", "`shuf | fnsh …`"],
  ["parallel `--workdir`", "`cd` in the lambda", ["--wd"]],
  ["parallel `-q`, which quotes the command", "the `f` form: `eachf CMD`"],
  ["parallel `--will-cite`", "none, and needs none", ["--citation", "--no-notice"]],
  ["parallel `--pipe-part`, `--recstart`, `--round-robin`", "none: `--pipe` cuts between lines, or CSV records", ["--pipepart", "--recend", "--roundrobin"]],
  ["parallel `--semaphore`, `--sql…`, `--tmux`", "none", ["--sql", "--sqlmaster", "--sqlworker"]],
];
