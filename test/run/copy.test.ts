import { beforeAll, describe } from "vitest";
import { needs, scripts, temporaryFolder } from "../support/index.js";
import { LAMBDA_SHELLS } from "../support/shells.js";
import { canStartSlurm, startSlurm } from "../support/slurm.js";
import { startSshd } from "../support/sshd-server.mjs";

/** The far side starts in another folder, and keeps its copies in $far. `left` lists all that is left of them. */
const BEFORE = `mkdir far here; far=$PWD/far; cd here
  via="env -C $far TMPDIR=$far"; copy=(--via "$via" --copy)
  left() { find "$far" -mindepth 1; find . -name '.*.fnsh*'; }
  program() { mkdir -p ../bin; printf '#!/bin/sh\\n%s\\n' "$2" >../bin/$1; chmod +x ../bin/$1; }`;

const AWKWARD_FILES = `
  names=('a b' $'new\\nline' -n $'\\xff\\xfe' "it's" '$(touch ran)' '*' é empty)
  for name in "\${names[@]}"; do head -c 70000 /dev/urandom >"./$name"; done; : >empty`;
const ALL_CAME_BACK = `for name in "\${names[@]}"; do cmp "./$name" "out/$name"; done; ls -b out | wc -l`;

for (const shell of LAMBDA_SHELLS) {
  describe(`--copy in ${shell}`, () => {
    scripts(
      [
        [
          "binary and empty files with awkward names go and come back",
          `${AWKWARD_FILES}
           fnsh each "\${copy[@]}" --writes 'out/$1' 'cat <$1 >$2' -- "\${names[@]}"; echo $?; ${ALL_CAME_BACK}; left`,
          "0\n9",
        ],
        [
          "a file that does not fit there fails its item, and is not read as commands",
          `yes "touch $PWD/ran" | head -c 2000000 >big; echo fits >small
           program small-disk 'ulimit -f 100; exec "$@"'
           fnsh each --via "$via $PWD/../bin/small-disk" --shell ${shell} --copy 'cat $1' big small 2>../err; echo $?
           grep -c 'cannot copy "big" to' ../err; ls; left`,
          "fits\n1\n1\nbig\nsmall",
        ],
        [
          "modes go both ways, a new file is as private as ours, and an old target can be added to",
          `for mode in 640 751 444; do echo new >$mode; chmod $mode $mode; done; echo old >640.log; chmod 604 640.log
           program lax 'umask 0; exec "$@"'; umask 027
           fnsh each --via "$via $PWD/../bin/lax" --shell ${shell} --copy --force --reads 751 --writes '$1.log' --writes '$1.o' \\
             'stat -c %a 751; cat $1 >>$2; cp -p $1 $3' 640 751 444 | uniq; stat -c %a *.o *.log | xargs; cat 640.log`,
          "751\n444 640 751 640 604 640\nold\nnew",
        ],
        [
          "a block of --pipe comes on stdin, beside the files",
          `echo head >top; seq 3 | fnsh each "\${copy[@]}" --pipe --reads top 'cat top -'; left`,
          "head\n1\n2\n3",
        ],
      ],
      { before: `${BEFORE}; copy+=(--shell ${shell})`, programs: [shell] },
    );
  });
}

/** Makes `cat` or `head` there stop for good, once a part of the file `big` has passed. */
const STALL = {
  out: `program head "$(command -v head) -c 1000; touch $far/../stalled; exec sleep 100"`,
  back: `program cat "[ ! -f /dev/stdin ] || { head -c 1000; touch $far/../stalled; exec sleep 100; }; exec $(command -v cat) \\"\\$@\\""`,
};
const stalled = (way: keyof typeof STALL, options = "") => `
  head -c 2000000 /dev/urandom >big; echo old >out; touch -t 200001010000 out; ${STALL[way]}
  program launch "echo \\$\\$ >$far/../launcher; PATH=$far/../bin:\\$PATH exec \\"\\$@\\""
  fnsh each --via "$via $far/../bin/launch" --copy ${options} --writes out 'cp $1 $2' big >../printed 2>../err & pid=$!
  until_true '[ -e ../stalled ]'`;
const NOTHING_CHANGED = `until_true '[ -z "$(left)" ]'; ls; cat out ../printed`;

describe("--copy", () => {
  scripts(
    [
      [
        "relative paths keep their spelling",
        `mkdir in; echo a >in/a; echo up >../up; echo t >theme
         fnsh each "\${copy[@]}" --reads theme --reads ../up --writes ../out/a 'cat theme ../up $1 >$2; echo $@' ./in/../in/a
         cat ../out/a`,
        "./in/../in/a ../out/a\nt\nup\na",
      ],
      [
        "absolute paths, and those that climb too far or out of a link, stay in the private folder",
        `mkdir -p deep/er; ln -s deep/er link; echo 1 >a; echo 2 >deep/a
         fnsh each "\${copy[@]}" --reads a --writes "$PWD/out/\\$FNSH_INDEX" \\
           'cat $1 >$2; realpath $1 $2 | grep -c /far/fnsh-; : >$1' $PWD/a $(printf '../%.0s' {1..30})$PWD/a link/../a
         cat out/* a deep/a`,
        "2\n2\n2\n1\n1\n2\n1\n2",
      ],
      [
        "other parameters stay text",
        `fnsh map "\${copy[@]}" '<$1>' /no/such '' /dev/null`,
        "</no/such>\n<>\n</dev/null>",
      ],
      ["the folder is private", `fnsh each "\${copy[@]}" '|_| ls -ld $TMPDIR/fnsh-* | cut -c1-10' a`, "drwx------"],
      [
        "the executable bit goes both ways",
        `printf '#!/bin/sh\\necho ran\\n' >tool; chmod +x tool
         fnsh each "\${copy[@]}" --reads tool --writes '$1' './tool; cp tool $2' one; ./one`,
        "ran\nran",
      ],
      [
        "only the files that were named come back",
        `echo a >a; fnsh each "\${copy[@]}" --writes b 'echo b >$2; echo c >c; echo changed >$1' a; ls; cat a`,
        "a\nb\na",
      ],
      [
        "a stale file does not hide that none was made",
        `echo old >out; fnsh each "\${copy[@]}" --force --writes out ': $1' a 2>../err; echo $?
         grep -c 'it did not make "out"' ../err; cat out`,
        "1\n1\nold",
      ],
      [
        "a failed item brings nothing back",
        `fnsh each "\${copy[@]}" --writes out 'echo half >$2; exit 3' a 2>/dev/null; echo $?; ls; left`,
        "3",
      ],
      [
        "a retry starts from fresh copies",
        `echo a >a; fnsh each "\${copy[@]}" --retries 1 --writes out \\
           'echo more >>$1; cat $1 >>$2; ! mkdir $TMPDIR/../tried 2>/dev/null' a; cat out`,
        "a\nmore",
      ],
      [
        "a file that all items read is sent once, and each gets it unchanged",
        `yes theme | head -n 1000 >theme; program tap "tee $PWD/../sent | \\"\\$@\\""
         fnsh each --via "$via $PWD/../bin/tap" --copy --reads theme '|_| wc -l <theme; echo more >>theme' a b c
         grep -cx theme ../sent`,
        "1000\n1000\n1000\n1000",
      ],
      [
        "a target that is a link is written through",
        `echo old >real; ln -s real out; fnsh each "\${copy[@]}" --force --writes out 'echo $1 >$2' new; cat real`,
        "new",
      ],
      [
        "folders and pipes are refused",
        `mkdir folder; mkfifo pipe
         { fnsh each "\${copy[@]}" 'ls $1' folder; fnsh each "\${copy[@]}" --force --writes '$1' 'mkdir $2' new pipe; } 2>&1 |
           grep -c 'only plain files'; ls -F`,
        "3\nfolder/\npipe|",
      ],
      [
        "a file that does not fit here fails its item, and the next one runs",
        `(trap '' XFSZ; ulimit -S -f 100; program roomy 'ulimit -S -f unlimited; exec "$@"'
          fnsh each --via "$via $PWD/../bin/roomy" --copy --writes 'out$1' 'head -c $1 /dev/zero >$2' 2000000 5 2>../err)
         grep -c 'cannot bring back "out2000000": file too large' ../err; ls; left`,
        "1\nout5",
      ],
      [
        "a timeout leaves nothing, even of an item that ignores the signal",
        `echo a >a; fnsh each "\${copy[@]}" --timeout 1s --writes out 'trap "" TERM; cp $1 $2; sleep 100' a 2>/dev/null
         echo $?; ls; left`,
        "124\na",
      ],
      ...(["out", "back"] as const).flatMap((way) =>
        [
          ["a stop", "", "kill $pid"],
          ["kill -9", "", "kill -9 $pid"],
          ["a lost launcher", "", "kill -9 $(cat ../launcher)"],
          ["a timeout", "--timeout 1s", ":"],
        ].map(
          ([name, options, action]) =>
            [
              `${name} on the way ${way} leaves nothing`,
              `${stalled(way, options)}; ${action}; wait $pid || echo failed; ${NOTHING_CHANGED}`,
              "failed\nbig\nout\nold",
            ] as const,
        ),
      ),
    ],
    { before: BEFORE },
  );
});

needs("ssh", "sshd", "ssh-keygen", "busybox").describe("--copy over ssh", () => {
  const folder = temporaryFolder();
  beforeAll(async () => (await startSshd(folder)).stop);

  scripts(
    [
      ...["one", "bare"].map(
        (host) =>
          [
            `files go to ${host} and back, and it sees no others`,
            `${AWKWARD_FILES}; touch unnamed
             fnsh each -j2 --ssh ${host} --copy --writes 'out/$1' '[ ! -e unnamed ] && cat <$1 >$2 && pwd' -- "\${names[@]}" >../folders
             echo $?; ${ALL_CAME_BACK}; ls -d $(cut -d/ -f1-3 ../folders) 2>/dev/null`,
            "0\n9",
          ] as const,
      ),
      [
        "a host that is lost in mid-copy leaves nothing on either side, and a retry mends it",
        `head -c 3000000 /dev/urandom >big
         program flaky "mkdir $far/../cut 2>/dev/null || exec ssh one env TMPDIR=$far \\"\\$@\\"
           dd bs=4096 count=200 2>/dev/null | ssh one env TMPDIR=$far \\"\\$@\\""
         fnsh each --via $far/../bin/flaky --copy --retries 1 --writes out 'cp $1 $2; echo ran' big
         cmp big out; until_true '[ -z "$(left)" ]'`,
        "ran",
      ],
    ],
    { before: `PATH=${folder}/bin:$PATH; ${BEFORE}` },
  );

  describe.skipIf(!process.env.CI && process.getuid() !== 0)("with our folder hidden from it (needs root)", () => {
    const blind = `program hide "mount -t tmpfs none $PWD && exec \\"\\$@\\""
      blind=(--via "ssh one unshare -m $far/../bin/hide env TMPDIR=$far")`;
    scripts(
      [
        [
          "absolute paths and .. go and come back",
          `mkdir in; head -c 70000 /dev/urandom >in/a; cp in/a 'b c'
           fnsh each "\${blind[@]}" 'test -e $1 || echo hidden' "$PWD/in/a"
           fnsh each -j2 "\${blind[@]}" --copy --writes "$PWD/out/\\$FNSH_INDEX" 'cp $1 $2' "$PWD/in/a" 'in/../b c'
           cmp in/a out/1 && cmp in/a out/2 && echo same; left`,
          "hidden\nsame",
        ],
      ],
      { before: `PATH=${folder}/bin:$PATH; ${BEFORE}; ${blind}`, programs: ["unshare", "mount"] },
    );
  });
});

needs("slurmctld", "slurmd", "srun", "unshare", "nsenter", "ip").describe("--copy under Slurm", () => {
  describe.skipIf(!process.env.CI && !canStartSlurm())("in a network namespace (needs root)", () => {
    const folder = temporaryFolder();
    beforeAll(async () => (await startSlurm(folder)).stop);

    scripts(
      [
        [
          "files go and come back",
          `${AWKWARD_FILES}
           TMPDIR=$far fnsh each --slurm --copy --writes 'out/$1' 'cat <$1 >$2' -- "\${names[@]}"; ${ALL_CAME_BACK}; left`,
          "9",
        ],
        [
          "kill -9 leaves nothing",
          `echo a >a; TMPDIR=$far fnsh each --slurm --copy ': $1; touch $TMPDIR/../began; sleep 100' a & pid=$!
           until_true '[ -e ../began ]'; kill -9 $pid; until_true '[ -z "$(left)" ]'; ls`,
          "a",
        ],
      ],
      { before: `PATH=${folder}/bin:$PATH; ${BEFORE}` },
    );
  });
});
