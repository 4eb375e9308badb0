import { ROOT, scripts } from "../support/index.js";

// Each file is as the release of its version wrote it.
scripts(
  [
    [
      "a resume passes over the successes of job log 1",
      `fnsh each --log job-log-1.jsonl --resume 'echo $1; [ $1 != sour ]' apple 'red currant' $'p\\xeache' sour new`,
      "sour\nnew",
    ],
    ["saved words 1 are replayed", "fnsh replay saved-words-1.txt more", "[x  y]\n[don't]\n[bell\x07]\n[more]"],
    [
      "trace log 1 keeps its line, and gets another with all of its keys",
      `cp trace-log-1.jsonl old; fnsh trace --log trace-log-1.jsonl true; head -1 trace-log-1.jsonl | cmp - old &&
      node -p 'const [a, b] = fs.readFileSync(0, "utf8").split("\\n", 2).map((line) => JSON.parse(line));
        Object.keys(a).every((key) => typeof a[key] === typeof b[key])' <trace-log-1.jsonl`,
      "true",
    ],
    [
      "rename journal 1 is undone, by the folder that it names",
      `mkdir -p work/new ~/.local/state/fnsh/renames; cd work; echo 1 > b; echo 2 > a; echo 3 > $'new/p\\xeache'
      sed "2s|/home/user/photos|$(pwd -P)|" ../rename-journal-1 > ~/.local/state/fnsh/renames/1.journal
      fnsh rename --undo; cat a b $'p\\xeache'; ls | wc -l`,
      "1\n2\n3\n3",
    ],
    [
      "trust list 1 is read",
      "mkdir -p ~/.config/fnsh; cp trust-list-1.json ~/.config/fnsh/trust.json; fnsh trust --list",
      "89ABCDEF0123456789ABCDEF0123456789ABCDEF",
    ],
  ],
  { before: `cp '${ROOT}'/test/released/files/* .` },
);
