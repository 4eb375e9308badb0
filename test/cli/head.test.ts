import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { FNSH, runScript, temporaryFolder } from "../support/index.js";

const SHELLS = ["dash", "bash", "busybox", "zsh"];

/** Runs a script in which `$sh $command` is the command with this shell as its sh. */
function runUnder(shell: string, script: string, command = FNSH) {
  return runScript(`ln -s "$(command -v ${shell})" sh; sh=$PWD/sh command=${command}\n${script}`);
}

/** A copy of the command that finds no /proc, as on macOS. */
function withoutProc() {
  const copy = join(temporaryFolder(), "fnsh.cjs");
  cpSync(FNSH, copy);
  writeFileSync(copy, readFileSync(FNSH, "utf8").replaceAll("/proc/", "/none/"));
  symlinkSync(join(dirname(FNSH), "commands"), join(dirname(copy), "commands"));
  return copy;
}

describe.each(SHELLS)("with %s as sh", (shell) => {
  test.each([
    ["a plain environment", 'PWD="$PWD" A="it\'s \\$(a) b"'],
    ["variables that shells set", "PWD=/gone OLDPWD=/gone SHLVL=7 _=x IFS=: OPTIND=3 PS1=p"],
    ["odd names and bytes", `PWD="$PWD" a.b=1 c-d=$'\\xff\\n' E=$'\\xc3' 'BASH_FUNC_f%%=() { :; }'`],
    ["a large environment", `a.b=$(printf %0100000d 1) C=$(printf %0100000d 2)`],
    ["bash's options", "SHELLOPTS=errexit:nounset:allexport:noclobber BASH_ENV=/gone"],
  ])("a command gets exactly %s", async (_, entries) => {
    const script = `given() { env -i PATH="$PATH" ${entries} "$@" | sort -z; }
      given env -0 >direct; given $sh $command trace env -0 >traced; cmp direct traced`;
    expect(await runUnder(shell, script)).toMatchObject({ stdout: "", status: 0 });
  });

  test.each(["", "HUP", "INT TERM USR1"])("a command ignores the signals that we did: %j", async (signals) => {
    const script = `for signal in ${signals}; do trap '' $signal; done
      grep SigIgn /proc/self/status; $sh $command trace grep SigIgn /proc/self/status`;
    const [direct, traced] = (await runUnder(shell, script)).stdout.split("\n");
    expect(traced).toBe(direct);
  });

  test("a closed stdout is a failure", async () => {
    expect(await runUnder(shell, "$sh $command map '$1' a >&-")).toMatchObject({
      stderr: "fnsh: cannot write the output: it is closed, or open only for reading\n",
      status: 1,
    });
  });

  test("without /proc, arguments keep their bytes", async () => {
    const script = String.raw`$sh $command map '$1' é $'\xef\xbf\xbd' $'\xff' a`;
    const { stdoutBytes } = await runUnder(shell, script, withoutProc());
    expect(stdoutBytes.toString("latin1")).toBe("\xc3\xa9\n\xef\xbf\xbd\n\xff\na\n");
  });
});

// zsh lets a script trap any signal, so it cannot tell.
test.each(["dash", "bash", "busybox"])("without /proc, %s finds the ignored signals", async (shell) => {
  const script = "trap '' HUP QUIT; $sh $command trace grep SigIgn /proc/self/status";
  expect((await runUnder(shell, script, withoutProc())).stdout).toMatch(/\t0+5\n$/);
});

test.each([
  ["a U+FFFD is accepted", String.raw`$'\xef\xbf\xbd'`, 0],
  ["other bytes are refused", String.raw`$'\xef\xbf\xbd' $'\xff'`, 2],
])("without /proc, in a long list %s", async (_, words, status) => {
  const result = await runUnder("bash", `$sh $command map '$1' $(seq 9000) ${words}`, withoutProc());
  expect(result.status).toBe(status);
});

test.each([
  ["an exported function reaches items", "f() { echo f$1; }; export -f f; fnsh eachf f a", "fa\n"],
  [
    "an exported function reaches a command under nohup",
    "f() { echo f; }; export -f f; nohup fnsh trace bash -c f",
    "f\n",
  ],
  ["the head's variables reach no item", "X=$'\\xff' fnsh each 'env | grep -ac _head_' a", "0\n"],
  [
    "a native run outlives a hang-up under nohup",
    `mkfifo in out; nohup fnsh map '$1' <in >out & exec 3>in 4<out
     echo a >&3; read -r <&4; kill -HUP $!; echo b >&3; exec 3>&-; cat <&4; wait $!; echo $?`,
    "b\n0\n",
  ],
  [
    "a run with workers outlives a hang-up under nohup",
    `mkfifo gate; nohup fnsh each 'cat gate' a & exec 3>gate; kill -HUP $!; echo b >&3; exec 3>&-; wait $!; echo $?`,
    "b\n0\n",
  ],
  ["a missing command is named under nohup", "nohup fnsh trace gone 2>&1", 'gone\nfnsh: "gone": command not found\n'],
  ["a run that prints nothing needs no stdout", "fnsh each 'touch $1' a >&-; echo $?", "0\n"],
  [
    "an item whose output met a closed stdout is run again",
    "fnsh each --log log 'echo $1' a >&-; fnsh each --log log --resume 'echo $1' a",
    "a\n",
  ],
  ["a closed stdin is no empty list", "fnsh map '$1' <&-; echo $?", "1\n"],
  ["a closed stdin does no harm to a list of arguments", "fnsh each '/usr/bin/basename $1' a <&-", "a\n"],
  ["a closed stderr does no harm", "fnsh each 'echo x >&2; echo $1' a 2>&-; echo $?", "a\n0\n"],
])("%s", async (_, script, stdout) => {
  expect((await runScript(script)).stdout).toBe(stdout);
});

describe("init", () => {
  const NO_NODE = "mkdir stub; echo 'echo started Node' >stub/node; chmod +x stub/node";

  test.each(SHELLS)("with %s as sh, prints what Node would from any path, and starts no Node", async (shell) => {
    const script = `${NO_NODE}; folder="it's a \\$(b) 'é'"; mkdir "$folder"; ln -s "$folder" link; ln -s $command link/fnsh
      same() { cmp <(PATH=$\{sh%/*}/stub:$PATH $sh "$@") <(node "$@"); }
      same "$PWD/$folder/fnsh" init --autoload zsh --calc
      same ./stub/..//link/fnsh init fish
      cd link; same ../link/./fnsh init zsh; same fnsh init bash --calc`;
    expect(await runUnder(shell, script)).toMatchObject({ stdout: "", stderr: "", status: 0 });
  });

  test.each(["", "bash zsh", "fish --calc", "bash --check", "bash --help"])("leaves %j to Node", async (args) => {
    const { stdout } = await runUnder("dash", `${NO_NODE}; PATH=$PWD/stub:$PATH $sh $command init ${args}`);
    expect(stdout).toBe("started Node\n");
  });

  test("is printed by Node when the text is missing", async () => {
    expect((await runUnder("dash", "$sh $command init bash", withoutProc())).stdout).toContain("__fnsh_main");
  });

  test.each([">&-", ">/dev/full"])("fails with %s", async (redirection) => {
    expect(await runUnder("dash", `$sh $command init bash ${redirection}`)).toMatchObject({
      stderr: expect.stringMatching(/^fnsh: cannot write the output: .+\n$/),
      status: 1,
    });
  });
});
