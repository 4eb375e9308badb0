import { describe } from "vitest";
import { scripts } from "../support/index.js";
import { KEY_RING } from "./keys.js";

const A = "AB12".repeat(10);
const LIST = "~/.config/fnsh/trust.json";

describe("trust", () => {
  scripts([
    [
      "adds in any spelling, lists and removes",
      `fnsh trust ${"ab12 ".repeat(10)}; fnsh trust '0x${A} '; fnsh trust; fnsh trust --remove ${A}; fnsh trust; ls ~/.config/fnsh`,
      `${A}\ntrust.json`,
    ],
    ["refuses a key ID", "fnsh trust AB12AB12AB12AB12; echo $?", "2"],
    [
      "loses no change made at once",
      `for n in 1 2 3 4; do fnsh trust ${A.slice(1)}$n & done; wait; fnsh trust | grep -c .`,
      "4",
    ],
    [
      "leaves a later or damaged list alone",
      `mkdir -p ~/.config/fnsh; for text in '{"version":2}' '{"ver' null; do
         echo "$text" >${LIST}; fnsh trust ${A} 2>&1 | sed 's/.*json": //'; cat ${LIST}; done`,
      `it has version 2, which needs a newer fnsh\n{"version":2}\nit is damaged: mend it or remove it\n{"ver\nit is damaged: mend it or remove it\nnull`,
    ],
  ]);
});

describe("sign and verify", () => {
  const before = `${KEY_RING}
    project . 'echo hi'
    why() { fnsh verify --print 2>&1 | sed -E 's/^fnsh: not loading ".fnsh.sh": //; s/[0-9A-F]{16,}/K/; s/ [(]see.*//'; }
    resign() { g -o .fnsh.sh.sig "$@" .fnsh.sh; }`;
  scripts(
    [
      [
        "good, changed, unsigned",
        "why; echo >>.fnsh.sh; why; rm .fnsh.sh.sig; why",
        "echo hi\nit has changed since it was signed\nit has no signature",
      ],
      [
        "untrusted, unknown, and beside a trusted key",
        `other=$(key second never); resign -u $other -u $KEY -b; mv .fnsh.sh.sig both; fnsh sign --key $other; why
         g --delete-secret-and-public-key $other; why; mv both .fnsh.sh.sig; why`,
        "it is signed by the key K, which is not trusted\nit is signed by the unknown key K\necho hi",
      ],
      [
        "a subkey counts for its primary key, until that is revoked",
        `g --quick-add-key $KEY ed25519 sign; fnsh sign; why
         sed 's/^:-/-/' $GNUPGHOME/openpgp-revocs.d/$KEY.rev | g --import; why`,
        "echo hi\nthe key K that signed it is revoked",
      ],
      [
        "an expired key",
        `old=$(key old 1d --faked-system-time 20200101T000000); fnsh trust $old
         resign --faked-system-time 20200101T010000 -u $old -b; why`,
        "the key K that signed it has expired",
      ],
      [
        "only a detached, binary signature",
        "resign --textmode -b; why; resign --sign; why; resign --clearsign; why; : >.fnsh.sh.sig; why",
        `its signature is in text mode, which fits other bytes too${"\nits .sig file is not a detached GnuPG signature".repeat(3)}`,
      ],
      [
        "files that cannot load",
        `rm .fnsh.sh.sig; mkfifo .fnsh.sh.sig; why; printf 'a\\0' >.fnsh.sh; why
         head -c 1048577 /dev/zero >.fnsh.sh; why; rm .fnsh.sh; mkfifo .fnsh.sh; why`,
        "its .sig file is not a regular file\nit holds a NUL byte, which a shell cannot load\nit is larger than the limit of 1 MiB\nit is not a regular file",
      ],
      ["a failed signing keeps the old signature", "fnsh sign --key nobody; echo $?; why", "1\necho hi"],
    ],
    { before, programs: ["gpg", "gpgconf"] },
  );
});
