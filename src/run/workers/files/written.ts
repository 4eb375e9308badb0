import * as fs from "node:fs";
import { posix } from "node:path";
import { show } from "../../../argv/visible.js";
import { type ByteString, toBuffer } from "../../../base/bytes.js";
import { describeError } from "../../../base/errors.js";
import { indexAt } from "../../../base/item-block.js";
import type { Guardian } from "../../../system/guardian.js";
import type { Files } from "../../job.js";
import type { Task } from "../tasks/task.js";
import { partialFiles, type Target } from "./partial.js";

const { stateOf, setAside } = partialFiles(fs);

const AFTER_OUR_DEATH = `
process.on("SIGUSR1", () => {});
const fs = require("fs");
const { setAside } = (${partialFiles})(fs);
for (const [name, list] of Object.entries(process.env)) {
  if (name.startsWith("__fnsh_unfinished_")) JSON.parse(list).forEach(setAside);
  if (name.startsWith("__fnsh_downloading_")) for (const path of JSON.parse(list)) fs.unlink(Buffer.from(path, "latin1"), () => {});
}`;

interface Open {
  readonly index: number;
  readonly targets: readonly (Target & { readonly given: ByteString })[];
}

/** Sees to the files of `--writes` round each try. A task is one item. */
export class WrittenFiles {
  private readonly open = new Map<Task, Open>();
  private readonly home = fs.realpathSync.native(".", "latin1");
  private guardian: Guardian | undefined;

  constructor(private readonly files: Files) {}

  /** Gives the fault, if the item must not run. */
  begin(task: Task, guardian: Guardian | undefined): string | undefined {
    const index = indexAt(task.block, task.from);
    const { writes, fault } = this.files.of(index);
    if (fault !== undefined) return fault;
    for (const folder of writes.map(posix.dirname)) {
      try {
        fs.mkdirSync(toBuffer(folder), { recursive: true });
      } catch (error) {
        return `cannot make the folder ${show(folder)}: ${describeError(error)}`;
      }
    }
    const targets = writes.map((given) => {
      const path = `${given.startsWith("/") ? "" : `${this.home}/`}${given}`.replace(/\/+$/, "");
      return { given, path, before: stateOf(path) };
    });
    this.open.set(task, { index, targets });
    if (!this.guardian) guardian?.runAtEnd([process.execPath, "-e", AFTER_OUR_DEATH]);
    this.guardian = guardian;
    guardian?.setVariable(`__fnsh_unfinished_${index}`, JSON.stringify(targets));
    return undefined;
  }

  /** For a try that has succeeded. Gives the fault, if a file is missing. */
  confirm(task: Task): string | undefined {
    const missing = this.open.get(task)?.targets.find(({ path }) => stateOf(path) === undefined);
    if (missing) return `it did not make ${show(missing.given)}`;
    this.forget(task);
    return undefined;
  }

  /** Sets aside what an unconfirmed try has written, and says so. */
  abandon(task: Task): string {
    const notes = (this.open.get(task)?.targets ?? []).map((target) => {
      const suffix = setAside(target);
      const name = target.given.replace(/\/+$/, "");
      if (suffix === undefined) return "";
      return `fnsh: ${show(name)} is unfinished, ${suffix ? `and is now ${show(name + suffix)}` : "and cannot be renamed"}\n`;
    });
    this.forget(task);
    return notes.join("");
  }

  /** Once nothing runs any more. */
  close(): void {
    for (const task of this.open.keys()) this.abandon(task);
    this.guardian?.runAtEnd([]);
    this.guardian = undefined;
  }

  private forget(task: Task): void {
    const index = this.open.get(task)?.index;
    if (this.open.delete(task)) this.guardian?.setVariable(`__fnsh_unfinished_${index}`, undefined);
  }
}
