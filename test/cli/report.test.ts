import { join } from "node:path";
import { ROOT, scripts } from "../support/index.js";

/** `line INDEX ITEM STATUS [SECOND [MORE]]` writes a line as the first release did. */
const SHORTHANDS = String.raw`
export TZ=UTC LC_ALL=C.UTF-8
job() { fnsh each --log log "$@" >/dev/null 2>&1; }
failed() { fnsh report --failed "$@" log 2>&1; }
line() {
  printf '{"version":1,"command":"each","lambda":"f $1","index":%d,"item":"%s","status":%d,"succeeded":%s,"time":"2026-01-01T00:00:%02d.000Z"%s}\n' \
    "$1" "$2" "$3" "$([ $3 = 0 ] && echo true || echo false)" "$4" "$5" >>log
}
exists='test -e $1'`;

const PAGE = `each 'f $1'
2026-01-01 00:00:00 to 00:00:20, 20s

  4 items
  2 succeeded
  2 failed

Failures by status
  status 124 (timed out): 1 item
    #2  漢字漢字漢字漢字…字漢字漢字.png
  status 1: 1 item
    #3  \\e[2Jc  (bad \\e[1m)

Slowest items
  1m05s  漢字漢字漢字漢…漢字漢字漢字.png
         (failed on big)
  0.25s  a

Items over time
  2 ┤█
    │█
    │█         ▄         ▄
    │█         █         █
    │█         █         █
    └x─────────x──────────
     00:00:00     00:00:20
     1s a bar, x: failures`;

scripts(
  [
    [
      "the page fits 40 columns, and escape sequences stay text",
      String.raw`line 1 a 0 0 ',"attempt":{"seconds":0.25,"tries":1}'
       line 2 漢字漢字漢字漢字漢字漢字漢字漢字漢字漢字.png 124 0 ',"attempt":{"seconds":65,"tries":1,"host":"big"}'
       line 3 '\u001b[2Jc' 1 10 ',"fault":"bad \u001b[1m"'; line 4 d 0 20; COLUMNS=40 fnsh report log`,
      PAGE,
    ],
    [
      "a joined emoji takes two columns, and is not cut apart",
      `line 1 $(printf '👍🏽%.0s' {1..30}) 1; COLUMNS=40 fnsh report log | grep -o '👍.*'`,
      `${"👍🏽".repeat(8)}…${"👍🏽".repeat(7)}`,
    ],
    ["the chart is ASCII in other locales", "line 1 a 0; LC_ALL=C fnsh report log | LC_ALL=C grep -c '[^ -~]'", "0"],
    ["a released log opens", `fnsh report --failed ${join(ROOT, "test/released/files/job-log-1.jsonl")}`, "sour"],
    [
      "a later success leaves an item out",
      `job "$exists" a b c; touch b; job --resume "$exists" a b c; failed`,
      "a\nc",
    ],
    [
      "a later success is counted once",
      `job "$exists" a b; touch b; job --resume "$exists" a b; fnsh report log | grep '^  [0-9] [a-z]'`,
      "  2 items\n  1 succeeded\n  1 of them in a later run\n  1 failed",
    ],
    ["a second failure is the same item, under any index", `job "$exists" / / a; job "$exists" / / / a; failed`, "a"],
    ["repeats that failed are all listed", `for _ in 1 2; do job --resume "$exists" a b a; done; failed`, "a\nb\na"],
    ["a repeat's success is not that of its twin", `job '[ $FNSH_INDEX = 2 ] && : $1' a a a; failed`, "a\na"],
    ["old lines show a new run by an index", "line 1 a 0; line 2 b 1; line 3 c 1; line 1 b 1; line 2 c 0; failed", "b"],
    ["old lines of a batch are one run", "line 1 b 1; line 1 a 1; line 1 b 1; failed", "b\na\nb"],
    ["the order is the input's", "line 10 c 1; line 9 b 2; line 1 a 1; failed", "a\nb\nc"],
    ["bytes are exact", String.raw`job "$exists" $'\xff\n"é' ''; failed -0 | hex`, "ff0a22c3a90000"],
    ["a group is listed as its items", `job -n 2 "$exists" / a 'b c' d e; failed`, "b c\nd\ne"],
    ["a group's written files are not listed", `job -n 2 --writes '$1.o' "$exists" a b; failed`, "a\nb"],
    ["a group of records is listed as those", `job -n 2 --csv "$exists" a,b c,d; failed -0 | tr '\\0' /`, "a,b/c,d/"],
    ["a record is listed as it was read", `printf '"a,b",c\\n/,d\\n' | job --csv "$exists"; failed`, '"a,b",c'],
    [
      "a newline needs -0",
      String.raw`job "$exists" a $'b\nc'; failed; echo $?`,
      'fnsh: item 2 ("b\\nc") holds a newline; use -0\n1',
    ],
    [
      "a hash gives no list",
      "seq 3 | job --pipe false; failed | cut -d, -f1,2",
      "fnsh: item 1 failed, and the log has only its hash",
    ],
    [
      "several jobs are pointed out",
      `job "$exists" a b; job --resume-anyway '[ $1 = a ]' a b; failed`,
      "fnsh: the log holds 2 jobs; as with --resume-anyway, a success in any of them counts\nb",
    ],
    ["a cut last line is passed over", `line 1 a 1; line 2 b 1; head -c 150 log | fnsh report --failed - 2>&1`, "a"],
    [
      "a damaged line is pointed out",
      "line 1 a 1; echo '{' >>log; line 3 c 1; failed",
      "fnsh: 1 damaged line of the log could not be read\na\nc",
    ],
    ["an option may follow the log", "line 1 a 1; fnsh report <(cat log) --failed", "a"],
    ["an empty log is no mistake", ": >log; fnsh report log", "No items are logged yet."],
    ["another file is refused", "seq 3 >log; fnsh report log 2>&1; echo $?", 'fnsh: "log" is not a job log\n2'],
  ],
  { before: SHORTHANDS },
);
