import { needs, scripts } from "../../support/index.js";
import { behavesRemotely } from "./rows.js";

behavesRemotely("far=(--via 'env -i PATH=/usr/bin:/bin')");

for (const shell of ["bash", "zsh"]) {
  scripts(
    [
      [
        `only what the lambda reaches leaves ${shell}, and only on stdin`,
        `echo 'echo "$@" >words; tee -a sent | env -i PATH=/usr/bin:/bin "$@"' >launch
         eval "$(fnsh init ${shell})"
         outer() { inner "$1"; }; inner() { echo "$wanted $1"; }; unrelated() { echo SECRET; }
         wanted=REACHED private=SECRET extra=ASKED; export TOKEN=SECRET BYTES=$'SECRET\\xff'
         each --via 'sh launch' 'outer $1' a
         each --via 'sh launch' --capture extra 'eval "echo \\$ex"tra' a
         grep -ao 'REACHED\\|SECRET\\|ASKED' sent | sort -u; cat words`,
        "REACHED a\nASKED\nASKED\nREACHED\nsh",
      ],
    ],
    { shell },
  );
}

scripts([
  [
    "each launcher gets -j workers",
    `fnsh each -j2 --via 'env SIDE=a' --via 'env SIDE=b' \\
       'printenv SIDE | tee -a started; until [ $(wc -l <started) = 4 ]; do sleep 0.05; done' 1 2 3 4 | sort | xargs`,
    "a a b b",
  ],
  [
    "a launcher that cannot start is named",
    "fnsh each --via no-such-launcher 'echo $1' a 2>err || echo failed; grep -q no-such-launcher err && echo named",
    "failed\nnamed",
  ],
  [
    "a launcher that ends with 0 and runs nothing is a failure",
    "fnsh each --via true 'echo $1' a || echo failed",
    "failed",
  ],
]);

// Without system calls the launcher's stdin is a socket.
needs("busybox").describe.each(["1", "0"])("where all tools are busybox's, with FNSH_SYSCALLS=%s", (way) => {
  scripts(
    [
      ["items run", `fnsh each "\${far[@]}" 'echo $1' a b`, "a\nb"],
      ["blocks arrive", `seq 200000 | fnsh each "\${far[@]}" --pipe cat | cmp - <(seq 200000) && echo same`, "same"],
      [
        "files are copied",
        `seq 200000 >in; fnsh each "\${far[@]}" --copy --writes out 'cat $1 >$2' in; cmp in out && echo same`,
        "same",
      ],
    ],
    { before: `mkdir bin; busybox --install -s bin; export FNSH_SYSCALLS=${way}; far=(--via "env PATH=$PWD/bin")` },
  );
});
