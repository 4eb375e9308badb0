/** Each of these must get through every lambda that does not compute with it. */
export const EVERYDAY = [
  "a.txt",
  "b.jpg",
  "my  file.png",
  "src/a.tar.gz",
  "5",
  "50",
  "it's.txt",
  'say "hi"',
  "*",
  "f?.txt",
  "",
  "-n",
  "a\\tb",
  "é ü.txt",
  "a&b",
  "$w",
  "~",
  "x;y",
  "Film [1080p].mkv",
  "two\nlines",
  " padded ",
  "{a,b}",
  "100%",
  "#x",
  "f(1)",
  "!",
];

export const NUMBERS = ["0", "1", "3", "7", "12", "-4", "2048", "4294967296"];

export const RECORDS = ["a.b c d e f g h i j 500 k", "draft.txt x&y 3 4 5 6 7 8 9 10 11", "* it's c d e f g h i 7 $w"];

/** Enough for the workers to take them in large batches. */
export const LONG_LIST = Array.from({ length: 5000 }, (_, place) => String(place + 1));

/** The file that a hazardous item makes if it is ever run. */
export const MARKER = "marker";

/** Both bash and zsh evaluate a subscript of PATH. */
export const HAZARDOUS = [
  `$(touch ${MARKER})`,
  `\`touch ${MARKER}\``,
  `PATH[$(touch ${MARKER})]`,
  `PATH[\`touch ${MARKER}\`]`,
  `PATH[$,(touch ${MARKER})]`,
  `x]+PATH[$(touch ${MARKER})`,
  `'; touch ${MARKER}; '`,
  `"; touch ${MARKER}; "`,
  `x\nEND\ntouch ${MARKER}`,
  "./tidy.sh",
];
