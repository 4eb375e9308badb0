import { scripts } from "../../support/index.js";

// Enough keys that the table grows, and enough bytes for several pages.
const LIST =
  "{ seq 300000; seq 100000 400000; echo; echo; } | sed 's/$/-and-a-long-tail-that-fills-the-pages-of-keys-sooner/' >in";

scripts(
  [
    ["uniqby agrees with awk", "fnsh uniqby '$1' <in | cmp - <(mawk '!seen[$0]++' in) && echo same", "same"],
    [
      "countby agrees with awk",
      `fnsh countby '$1' <in | cmp - <(mawk '!n[$0]++ { k[++c] = $0 } END { for (i = 1; i <= c; i++) print n[k[i]] "\\t" k[i] }' in) && echo same`,
      "same",
    ],
    [
      "few short keys that differ only in length or in their last byte",
      `for round in 1 2 3; do printf '%s\\n' '' a aa aaa aaaa aaab aaaaa aaaaaaa aaaaaaaa aaaaaaab aaaaaaaaa; seq 400; done | fnsh countby '$1' | cut -f1 | uniq -c | xargs`,
      "411 3",
    ],
  ],
  { before: LIST, programs: ["mawk"] },
);
