import fc from "fast-check";
import { expect, vi } from "vitest";
import { History } from "../../../src/jobs/rename/history.js";
import { prepareRename, prepareUndo } from "../../../src/jobs/rename/operations.js";
import { RenameRefused } from "../../../src/jobs/rename/refused.js";
import { temporaryFolder } from "../../support/index.js";
import { fuzz, SECONDS } from "../harness.js";
import { faults, realFileSystem as fs } from "./faults.js";
import { buildCase, drafts, type Node, pathOf } from "./model.js";

vi.mock("node:fs", async (original) => (await import("./faults.js")).mortalFileSystem(await original()));
vi.mock("../../../src/system/processes.js", async (original) => {
  const [real, { faults, mortal }] = [await original(), await import("./faults.js")];
  const calls = await real.loadSystemCalls();
  const renameNoReplace = mortal((from, to) => faults.way === "oneCall" && calls?.renameNoReplace(from, to));
  return { ...real, loadSystemCalls: async () => ({ renameNoReplace }) };
});
vi.mock("../../../src/system/no-replace.js", async (original) => {
  const [real, { faults }] = [await original(), await import("./faults.js")];
  const loadRenameNoReplace = async (note) => {
    const rename = await real.loadRenameNoReplace(note);
    return (from, to) => {
      faults.beforeRename?.(to);
      rename(from, to);
    };
  };
  return { ...real, loadRenameNoReplace };
});

const bytes = (path: string) => Buffer.from(path, "latin1");
const base = fs.realpathSync(temporaryFolder());
const ROOTS = ["", "", "", "./", `${base}/work/`, "../work//", "../link/"];
const history = new History(new Map([["XDG_STATE_HOME", `${base}/state`]]));
const { signal } = new AbortController();
const undoRename = async () => prepareUndo(history).perform(signal);
fs.symlinkSync("work", `${base}/link`);

/** The process never goes back to the project's folder: a case that is cut short by the time limit runs on. */
function create(nodes: Node[]) {
  process.chdir(base);
  for (const folder of ["work", history.folder]) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
  }
  process.chdir("work");
  let lastFile: Buffer | undefined;
  for (const [position, node] of nodes.filter(({ before }) => before).entries()) {
    const path = bytes(pathOf(node, "before"));
    if (node.kind === "folder") fs.mkdirSync(path);
    else if (node.kind === "link") fs.symlinkSync(bytes(node.linkTarget), path);
    else if (node.kind === "hardLink" && lastFile) fs.linkSync(lastFile, path);
    else {
      fs.writeFileSync(path, node.kind === "empty" ? "" : `file ${position}`);
      lastFile = path;
    }
  }
}

/** Each path, with the identity and the bytes of what is there. */
function snapshot(folder = ""): Record<string, string> {
  const found = {};
  for (const name of fs.readdirSync(bytes(folder || "."), "latin1")) {
    const path = folder + name;
    const stats = fs.lstatSync(bytes(path));
    const read = stats.isFile() ? fs.readFileSync : fs.readlinkSync;
    found[path] = stats.isDirectory()
      ? `folder ${stats.ino}`
      : `${stats.ino} ${stats.nlink} ${read(bytes(path), "latin1")}`;
    if (stats.isDirectory()) Object.assign(found, snapshot(`${path}/`));
  }
  return found;
}

/** Gives the error, if there is one, and the number of calls that reached for the disk. */
async function attempt(work: () => Promise<unknown>, diesAt = Number.POSITIVE_INFINITY) {
  Object.assign(faults, { calls: 0, diesAt });
  const error = await work().then(
    () => undefined,
    (thrown) => thrown,
  );
  const { calls } = faults;
  Object.assign(faults, { diesAt: Number.POSITIVE_INFINITY, beforeRename: undefined });
  return { error, calls };
}

async function undoWhatIsLeft() {
  const { error } = await attempt(undoRename);
  if (error) expect(error.message).toBe("there is no rename to undo in this folder");
}

const seen = { done: 0, refused: 0, either: 0, kills: 0, intruders: 0 };
const ways = fc.constantFrom("oneCall", "link", "placeholder");

fuzz(
  "a plan is done whole or refused whole, and is undone exactly after a kill at any call",
  150,
  fc.tuple(drafts, ways, fc.noBias(fc.nat(9999))),
  async ([rows, way, moment]) => {
    const { nodes, items, verdict } = buildCase(rows, ROOTS);
    const renames = items.map(({ from, to }, position) => ({ index: position + 1, from, to }));
    const run = async () => prepareRename(renames, history).perform(signal);
    faults.way = way;
    create(nodes);
    const before = snapshot();
    seen[verdict]++;

    const { error, calls } = await attempt(run);
    const after = snapshot();
    const context = JSON.stringify({ before, items, error: error?.message }, undefined, 1);
    if (verdict !== "either") expect(error ? "refused" : "done", context).toBe(verdict);
    if (error) {
      expect(error, context).toBeInstanceOf(RenameRefused);
      return expect(after, context).toEqual(before);
    }
    expect(Object.values(after), context).toEqual(expect.arrayContaining(Object.values(before)));
    expect(Object.keys(after).join(), context).not.toContain(".fnsh-rename");
    if (verdict === "done") {
      const contentOf = (node: Node) =>
        node.before ? before[pathOf(node, "before")] : expect.stringMatching(/^folder/);
      expect(after, context).toEqual(Object.fromEntries(nodes.map((node) => [pathOf(node, "after"), contentOf(node)])));
    }
    const undone = await attempt(undoRename);
    expect(snapshot(), `${context} ${undone.error}`).toEqual(before);

    // Every call in a long run, and a few in a quick one. The undo is killed too.
    for (let diesAt = SECONDS ? 0 : moment % 7; diesAt < calls; diesAt += SECONDS ? 1 : 7) {
      await attempt(run, diesAt);
      await attempt(undoRename, (moment * (diesAt + 1)) % (undone.calls + 1));
      await undoWhatIsLeft();
      expect(snapshot(), `${context} killed at ${diesAt}`).toEqual(before);
      seen.kills++;
    }

    let tries = 0;
    faults.beforeRename = (to) => tries++ === moment % items.length && fs.writeFileSync(bytes(to), "intruder");
    const intruded = await attempt(run);
    const [intruder] = Object.entries(snapshot()).find(([, content]) => content.endsWith("intruder")) ?? [];
    if (items.length === 0 || tries <= moment % items.length) return;
    expect([intruder === undefined, intruded.error?.message], context).toEqual([
      false,
      expect.stringContaining("exists"),
    ]);
    fs.rmSync(bytes(intruder));
    // A folder that was made has been left if the intruder was in it.
    const made = Object.entries(snapshot()).filter(([, content]) => !Object.values(before).includes(content));
    for (const [path] of made.reverse())
      if (intruder.startsWith(`${path}/`) && fs.readdirSync(bytes(path)).length === 0) fs.rmdirSync(bytes(path));
    await undoWhatIsLeft();
    expect(snapshot(), context).toEqual(before);
    seen.intruders++;
  },
  () => {
    if (SECONDS) console.log(seen);
    for (const count of [seen.done, seen.refused, seen.kills, seen.intruders]) expect(count).toBeGreaterThan(10);
  },
);
