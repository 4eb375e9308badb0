import { scripts } from "../../../support/index.js";

const SLOW_FIRST = "[ $1 != 1 ] || until [ -e last ]; do sleep 0.1; done";

// In each, the first item waits for the last, which a bound on memory must not hold back.
scripts(
  [
    [
      "many small items go on behind a slow one",
      `seq 36000 | fnsh each -j2 --shell dash --tag '${SLOW_FIRST}; echo x; [ $1 != 36000 ] || : >last' |
       cmp - <(seq -f $'%g\\tx' 36000) && echo same`,
      "same",
    ],
    [
      "values, failures and bytes come back from the spool as they were",
      `fnsh mapf -j2 --log log 'sh -c "${SLOW_FIRST.replace("$1", "\\$0")}; yes \\$0 | head -c 999999; printf \\\\\\\\376; [ \\$0 != 50 ] || : >last; exit \\$((\\$0 == 7))"' $(seq 50) >out; echo $?
     for n in $(seq 50); do yes $n | head -c 999999; printf '\\376\\n'; done | cmp - out && grep '"status":1' log | grep -o '"item":"7"'`,
      '1\n"item":"7"',
    ],
    [
      "nothing goes to the disk behind a slow reader",
      `mkfifo out; exec 3<>out; fnsh each -j2 'echo >>began; head -c 1000000 /dev/zero' $(seq 200) >out &
     until_true '[ $(wc -l <began) -ge 15 ]'; sleep 1; [ $(wc -l <began) -lt 25 ] && echo waits; kill $!`,
      "waits",
    ],
  ],
  { programs: ["dash"] },
);
