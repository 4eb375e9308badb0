import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { toBuffer } from "../../../src/base/bytes.js";
import { LAMBDA_SHELLS, needs, temporaryFolder } from "../../support/index.js";
import { compareWithShell } from "./oracle.js";

function makeFiles() {
  const folder = temporaryFolder();
  writeFileSync(`${folder}/empty`, "");
  writeFileSync(`${folder}/program`, "x", { mode: 0o755 });
  writeFileSync(`${folder}/locked`, "x", { mode: 0 });
  // macOS has no names that are not UTF-8.
  if (process.platform === "linux") writeFileSync(toBuffer(`${folder}/a \xff*`), "x");
  mkdirSync(`${folder}/folder`);
  symlinkSync("program", `${folder}/link`);
  symlinkSync("missing", `${folder}/broken`);
  symlinkSync("loop", `${folder}/loop`);
  execFileSync("mkfifo", [`${folder}/pipe`]);
  const names = ["empty", "program", "locked", "a \xff*", "folder", "link", "broken", "loop", "pipe", "missing"];
  return ["", "/dev/null", ...[...names, "empty/", "empty/x", "n".repeat(300)].map((name) => `${folder}/${name}`)];
}

for (const shell of LAMBDA_SHELLS) {
  needs(shell, "mkfifo").test(`file tests agree with ${shell}`, async () => {
    const items = makeFiles().map((path) => [path]);
    const operators = [...`efdbcpSshL${{ bash: "rwx", zsh: "rwx", dash: "rwx", ksh: "rw", busybox: "" }[shell]}`];
    const forms = ["dash", "busybox"].includes(shell) ? ["[ -? «$1» ]"] : ["[ -? «$1» ]", "[[ -? «$1» ]]"];
    const trials = forms.flatMap((form) => operators.map((letter) => ({ lambda: form.replace("?", letter), items })));
    expect(await compareWithShell(shell, trials)).toMatchObject({
      differences: [],
      refused: [],
      doubts: 0,
    });
  });
}

for (const shell of LAMBDA_SHELLS) {
  needs(shell).test(`-nt and -ot agree with ${shell}`, async () => {
    const folder = temporaryFolder();
    const paths = [1000, 1000.5, 2000].map((time) => {
      writeFileSync(`${folder}/${time}`, "");
      utimesSync(`${folder}/${time}`, time, time);
      return `${folder}/${time}`;
    });
    paths.push(`${folder}/missing`);
    const items = paths.flatMap((left) => paths.map((right) => [left, right]));
    const lambdas = ["[ «$1» -nt «$2» ]", "[ «$1» -ot «$2» ]", "[[ «$1» -nt «$2» ]]"];
    const { differences, compared } = await compareWithShell(
      shell,
      lambdas.map((lambda) => ({ lambda, items })),
    );
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThan(items.length);
  });
}

const FILE_PROGRAMS = [
  "stat -c %s «$1»",
  "stat -Lc%Y -- «$1»",
  `echo "$(stat -L -c '%n has %s, from %Y' «$1»)"`,
  'echo "$(wc -c < «$1»)"',
];

for (const shell of process.platform === "linux" ? LAMBDA_SHELLS : []) {
  needs(shell, "mkfifo", "stat", "wc", "touch").test(`stat and wc -c agree with the programs in ${shell}`, async () => {
    // Opening the pipe would wait for a writer.
    const paths = makeFiles().filter((path) => !path.endsWith("/pipe"));
    const dated = ["1969-12-31 23:59:58.5", "2020-01-01 00:00:00.999999999", "2020-01-01 00:00:00"].map((date) => {
      const path = `${temporaryFolder()}/${date}`;
      execFileSync("touch", ["-d", `${date} UTC`, path]);
      return path;
    });
    const items = [...paths, ...dated, "-", "-L"].map((path) => [path]);
    const trials = FILE_PROGRAMS.map((lambda) => ({ lambda, items }));
    const { differences, refused, compared } = await compareWithShell(shell, [
      ...trials,
      { lambda: "wc -c < «$1»", items: [["/proc/version"], ["/sys/devices/system/cpu/online"]] },
    ]);
    expect({ differences, refused }).toEqual({ differences: [], refused: [] });
    expect(compared).toBeGreaterThan(7 * trials.length);
  });
}
