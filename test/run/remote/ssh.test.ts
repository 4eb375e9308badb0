import { beforeAll } from "vitest";
import { needs, scripts, temporaryFolder } from "../../support/index.js";
import { startSshd } from "../../support/sshd-server.mjs";
import { behavesRemotely } from "./rows.js";

needs("ssh", "sshd", "ssh-keygen", "busybox").describe("--ssh", () => {
  const folder = temporaryFolder();
  beforeAll(async () => (await startSshd(folder)).stop);

  // session_of gives the process of our sshd that serves a worker.
  const before = `PATH=${folder}/bin:$PATH
    session_of() { local pid=$1; until [[ $(ps -o comm= -p $pid) = sshd* ]]; do pid=$(($(ps -o ppid= -p $pid))); [ $pid -gt 1 ] || return; done; echo $pid; }`;

  behavesRemotely(`${before}\nfar=(--ssh one)`);

  /** Cuts the connection to `two` while an item runs there. `one` waits for that, so that both get work. */
  const loseHost = (options: string) => `
    seq 40 | fnsh each --ssh one,two ${options} 'echo $1 >>ran
      if [ $FAR_HOST = two ] && [ ! -e cut ]; then echo $1 >victim; echo $$ >worker; sleep 100; fi
      until [ -e cut ]; do sleep 0.05; done; echo $1' >out 2>err & pid=$!
    until_true '[ -s worker ]'; kill -9 $(session_of $(cat worker)); touch cut
    wait $pid && echo succeeded || echo failed; until_true '[ $(living worker) = 0 ]'`;

  scripts(
    [
      [
        "a banner and start-up output stay out of the results",
        `ssh one true 2>&1 | grep -c 'Authorized\\|Welcome'; fnsh map --ssh one '$1@$FAR_HOST' a b`,
        "2\na@one\nb@one",
      ],
      [
        "the far side needs neither Node nor bash",
        `fnsh each --ssh bare 'command -v node || command -v bash || echo $1:t:r $(($FNSH_INDEX * 2))' 'd/a b.c' "it's.c"`,
        "a b 2\nit's 4",
      ],
      [
        "a timeout needs only busybox there",
        `fnsh each --ssh bare --timeout 2s 'sleep 100 & echo $! >>pids; wait' a; echo $?
         wc -l <pids; until_true '[ $(living pids) = 0 ]'`,
        "124\n1",
      ],
      [
        "a shell that was asked for and is not there is named",
        "fnsh each --ssh bare --shell zsh 'echo $1' a 2>err || echo failed; grep -q zsh err && echo named",
        "failed\nnamed",
      ],
      [
        "an unreachable host is named, and the others do its share",
        `seq 20 | fnsh each -j2 --ssh closed,one 'sleep 0.02; echo $1' 2>err | cmp - <(seq 20); echo \${PIPESTATUS[@]}
         grep -c '^fnsh: .*closed' err`,
        "0 0 0\n1",
      ],
      [
        "with no host to reach, the run fails",
        "fnsh each --ssh closed 'echo $1' a b 2>err || echo failed; grep -q '^fnsh: .*closed' err && echo named",
        "failed\nnamed",
      ],
      [
        "a lost host fails only the item that was running",
        `${loseHost("")}
         seq 40 | grep -vxf victim | cmp - out && sort -n ran | cmp - <(seq 40) && echo once
         grep -q '^fnsh: .*two' err && echo named`,
        "failed\nonce\nnamed",
      ],
      [
        "--retries mends the item of a lost host",
        `${loseHost("--retries 1")}
         seq 40 | cmp - out && sort -n ran | uniq -d | cmp - victim && echo mended`,
        "succeeded\nmended",
      ],
      [
        "when the last host is lost for good, the run fails and --resume finishes it",
        `mkdir bin; printf '#!/bin/sh\\n[ ! -e down ] || set -- closed\\nexec %s "$@"\\n' "$(command -v ssh)" >bin/ssh
         chmod +x bin/ssh; PATH=$PWD/bin:$PATH
         lambda='[ $1 != 3 ] || [ -e worker ] || { echo $$ >worker; sleep 100; }; echo $1'
         fnsh each --ssh one --log log "$lambda" 1 2 3 4 5 & pid=$!
         until_true '[ -s worker ]'; touch down; kill -9 $(session_of $(cat worker)); wait $pid || echo failed
         rm down; fnsh each --ssh one --log log --resume "$lambda" 1 2 3 4 5`,
        "1\n2\nfailed\n3\n4\n5",
      ],
    ],
    { before },
  );
});
