import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { findProgram, needs, scripts, temporaryFolder } from "../../support/index.js";
import { startSshd } from "../../support/sshd-server.mjs";
import { openShell } from "../../support/terminal.js";

const SHARED = "'ControlMaster auto' 'ControlPath shared'";

/** A run that ends only if this many items run at once. */
const meet = (count: number, options: string) =>
  `seq ${count} | fnsh each ${options} "echo >>$PWD/met; until [ \\$(wc -l <$PWD/met) = ${count} ]; do sleep 0.05; done"; echo "status $?"`;

needs("ssh", "sshd", "ssh-keygen").describe("ssh logins", () => {
  const folder = temporaryFolder();
  beforeAll(async () => (await startSshd(folder, { isQuiet: true })).stop);

  // `configure LINE…` puts settings before those of the test server. `lock_key` gives the key a passphrase.
  const before = `mkdir bin; PATH=$PWD/bin:$PATH
    printf '#!/bin/sh\\nexec ${findProgram("ssh")} -F config "$@"\\n' >bin/ssh; chmod +x bin/ssh
    cp ${folder}/user-key key
    configure() { { printf '%s\\n' "$@"; sed 's/IdentityFile .*/IdentityFile key/' ${folder}/ssh-config; } >config; }
    lock_key() { ssh-keygen -q -p -N sesame -f key >/dev/null; }`;

  scripts(
    [
      ...["RemoteCommand tmux new", "RequestTTY force", "SessionType none", "StdinNull yes"].map(
        (line) => [`${line} is overridden`, `configure '${line}'; fnsh each --ssh one 'echo $1' a`, "a"] as const,
      ),
      [
        "the reason for a failure is shown, with LogLevel QUIET too",
        `configure 'LogLevel QUIET'; fnsh each --ssh closed 'echo $1' a 2>&1 | grep -c 'Connection refused'`,
        "1",
      ],
      [
        "a refusal on stdout is shown, whatever is on stderr",
        `configure 'UserKnownHostsFile known' 'StrictHostKeyChecking accept-new'
         fnsh each -j3 --ssh locked 'echo $1' a b c 2>&1 | grep -c 'locked.*currently not available'`,
        "1",
      ],
      [
        "there may be more workers than a shared connection has sessions",
        `configure ${SHARED} 'ControlPersist 20'; ssh one true 2>/dev/null
         ${meet(5, "-j5 --ssh one")}; ssh -O exit one`,
        "status 0",
      ],
      [
        "where no further connection can be made, MaxSessions is named",
        `configure ${SHARED} 'ControlPersist 20'; ssh one true 2>/dev/null; rm key
         seq 5 | fnsh each -j5 --ssh one "|_| until [ -s $PWD/err ]; do sleep 0.05; done" 2>err; echo $?
         grep -c MaxSessions err; ssh -O exit one`,
        "0\n1",
      ],
    ],
    { before },
  );

  async function runOnTerminal(script: string) {
    const terminal = await openShell("bash");
    writeFileSync(join(terminal.cwd, "script"), `${before}\n${script}\n`);
    await terminal.enter("bash script");
    const answer = async (question: string, nth: number, text: string) => {
      const screen = await terminal.waitFor(new RegExp(`(${question}[\\s\\S]*){${nth}}`));
      expect(screen.split(question)).toHaveLength(nth + 1);
      await terminal.enter(text);
    };
    return { ...terminal, answer };
  }

  needs("tmux").test("each new host asks once, and one after the other", async () => {
    const terminal = await runOnTerminal(`configure 'BatchMode no' 'UserKnownHostsFile known' \\
      'Host one' 'HostKeyAlias one' 'Host two' 'HostKeyAlias two'; ${meet(6, "-j3 --ssh one,two")}`);
    for (const nth of [1, 2]) await terminal.answer("Are you sure", nth, "yes");
    expect((await terminal.waitFor("status 0")).split("Are you sure")).toHaveLength(3);
  });

  needs("tmux").test("a passphrase is asked once for a shared connection", async () => {
    const terminal = await runOnTerminal(`lock_key; configure 'BatchMode no' ${SHARED}; ${meet(3, "-j3 --ssh one")}`);
    await terminal.answer("Enter passphrase", 1, "sesame");
    expect((await terminal.waitFor("status 0")).split("Enter passphrase")).toHaveLength(2);
  });

  needs("tmux").test.each([
    ["LogLevel QUIET", "configure 'BatchMode no' 'LogLevel QUIET'"],
    ["a wrapper's -q", "configure 'BatchMode no'; sed 's/ -F / -q -F /' bin/ssh >quiet; cat quiet >bin/ssh"],
  ])("a passphrase is asked under %s", async (_, setUp) => {
    const terminal = await runOnTerminal(`lock_key; ${setUp}; ${meet(1, "--ssh one")}`);
    await terminal.answer("Enter passphrase", 1, "sesame");
    await terminal.waitFor("status 0");
  });

  needs("tmux").test("logins that all need the passphrase take turns", async () => {
    const terminal = await runOnTerminal(`lock_key; configure 'BatchMode no'; ${meet(4, "-j2 --ssh one,two")}`);
    for (const nth of [1, 2, 3, 4]) await terminal.answer("Enter passphrase", nth, "sesame");
    await terminal.waitFor("status 0");
  });

  needs("tmux").test(
    "a question that nobody answers holds no item back, and leaves the terminal as it was",
    async () => {
      const terminal =
        await runOnTerminal(`lock_key; configure 'BatchMode no' 'Host two' 'IdentityFile ${folder}/user-key'
      modes=$(stty -g); fnsh each --ssh one,two "until [ -e $PWD/go ]; do sleep 0.05; done; echo \\$1" a b c | xargs
      [ $(stty -g) = $modes ]; echo "status $?"`);
      await terminal.waitFor("Enter passphrase");
      writeFileSync(join(terminal.cwd, "go"), "");
      expect(await terminal.waitFor(/status \d/)).toContain("a b c\nstatus 0");
    },
  );
});
