import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { each } from "../../src/index.js";
import { needs, runScript, temporaryFolder } from "../support/index.js";

// To mount exFAT takes root and a loop device, so these two traits of it are stood in for.
vi.mock("../../src/jobs/files/letter-case.js", async (original) => ({
  ...(await original<object>()),
  ignoresCase: () => true,
}));
vi.mock("node:fs", async (original) => ({
  ...(await original<object>()),
  linkSync: () => {
    throw Object.assign(new Error("operation not permitted"), { code: "EPERM" });
  },
}));

/** Gives the files afterwards. Those that come first are older. */
async function runAmong(names: string[], lambda: string, items: string[], writes: string) {
  const folder = temporaryFolder();
  for (const [age, name] of names.entries()) {
    writeFileSync(join(folder, name), name);
    utimesSync(join(folder, name), age, age);
  }
  const paths = items.map((item) => join(folder, item));
  try {
    for await (const _ of each(lambda, paths, { writes }));
  } catch {
    // The files tell.
  }
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

const SLOW = { timeout: 60_000 };

test("where letter case is ignored, two spellings are one target", SLOW, async () => {
  const files = await runAmong(["é.a", "É.b"], "cp $1 $2", ["é.a", "É.b"], "$1:r.out");
  expect(files).toEqual({ "é.a": "é.a", "É.b": "É.b", "é.out": "é.a" });
});

test("and one input, even if the disk gives each its own inode", SLOW, async () => {
  const files = await runAmong(["p.jpg", "p.png"], "cp $1 $2", ["p.png", "P.JPG"], "$1:r.jpg");
  expect(files["p.jpg.old"]).toBe("p.jpg");
});

test.each(["mv", "env mv", "put"])("without hard links, the file under a move is copied: %s", SLOW, async (mover) => {
  vi.stubEnv("BASH_FUNC_put%%", '() { mv "$@"; }');
  onTestFinished(() => void vi.unstubAllEnvs());
  const files = await runAmong(["a.new", "a"], `${mover} $1 $2`, ["a"], "$1.new");
  expect(files).toEqual({ "a.new": "a", "a.new.old": "a.new" });
});

needs("unshare", "mount").test("on a full disk, an item that cannot be made safe does not run", async () => {
  const script = `mkdir disk; mount -t tmpfs -o size=128k none disk; cd disk; head -c 90000 /dev/zero >a; echo old >b
    fnsh each --force --writes a ': >$2' a; cat /dev/zero >fill 2>/dev/null; fnsh each --force --writes b ': >$2' a; ls -A; wc -c <a; cat b`;
  const { stdout, stderr } = await runScript(`unshare -Urm bash <<'END'\n${script}\nEND`);
  expect(stdout, stderr).toBe("a\nb\nfill\n90000\nold\n");
  expect(stderr.match(/no space left/g)).toHaveLength(2);
});
