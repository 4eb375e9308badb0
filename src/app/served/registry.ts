import {
  closeSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { randomName, temporaryFolders } from "../../system/temporary.js";
import { PLAIN_NAME } from "../application.js";
import { isEnding } from "../folder.js";

/** What a served application's folder says of it. */
export interface About {
  readonly name: string;
  readonly commands: readonly string[];
  /** As its user would know it. */
  readonly source: string;
  /** Equal for two starts of the same application. */
  readonly identity: string;
  /** Of its supervisor. */
  readonly pid: number;
}

export interface Served extends About {
  readonly folder: string;
  /** The same after a restart. */
  readonly commandFolder: string;
}

const MOST_TRIES = 250;
const RETRY_MS = 20;

/** The served applications of this user: a private folder for each, and a link to it under the application's name. */
export class Registry {
  private readonly base: string;

  constructor() {
    const uid = process.getuid?.();
    this.base = `${process.env.XDG_RUNTIME_DIR?.match(/^\/.*/s)?.[0] ?? temporaryFolders()[0]}/fnsh-served-${uid}`;
    try {
      mkdirSync(this.base, { mode: 0o700 });
    } catch (error) {
      if (errorCode(error) !== "EEXIST")
        throw new FnshError(`cannot make the private folder ${this.base}: ${describeError(error)}`);
    }
    const stats = lstatSync(this.base);
    if (!stats.isDirectory() || stats.uid !== uid || (stats.mode & 0o077) !== 0)
      throw new FnshError(`${this.base} is not a private folder of this user; set XDG_RUNTIME_DIR to one that is`);
  }

  /** No application's name starts with a dot. */
  newFolder(): string {
    mkdirSync(`${this.base}/.running`, { recursive: true });
    return `${this.base}/.running/fnsh-${randomName()}`;
  }

  all(): Served[] {
    return readdirSync(this.base)
      .sort()
      .flatMap((name) => this.find(name) ?? []);
  }

  /** Only one that is alive. */
  find(name: string): Served | undefined {
    const folder = this.targetOf(name);
    if (folder === undefined || isEnding(folder)) return undefined;
    try {
      // This fails unless the application is reading.
      closeSync(openSync(`${folder}/notices`, constants.O_WRONLY | constants.O_NONBLOCK));
      return {
        ...JSON.parse(readFileSync(`${folder}/about`, "utf8")),
        folder,
        commandFolder: `${this.base}/${name}/commands`,
      };
    } catch {
      return undefined;
    }
  }

  /** Gives the name to the application in this folder, unless a living one has it. Returns the one that has it then. */
  async claim(name: string, folder: string): Promise<Served> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const target = this.targetOf(name);
      if (target === undefined) makeLink(folder, `${this.base}/${name}`);
      const holder = this.find(name);
      if (holder) return holder;
      if (target === folder) throw new FnshError(`the application ${name} ended as soon as it was ready`);
      if (target === undefined || !this.release(name, target)) await sleep(RETRY_MS);
      // One that is ending still answers its last callers there, and its guardian removes the folder.
      else if (target.startsWith(`${this.base}/.running/`) && !isEnding(target))
        rmSync(target, { recursive: true, force: true });
    }
    throw new FnshError(`cannot take the name ${name}: remove ${this.base}/${name}`);
  }

  /** Removes the link if it still leads to that folder. The mark keeps a second remover from taking a newer link. */
  release(name: string, folder: string): boolean {
    const mark = `${this.base}/.leaving-${basename(folder)}`;
    if (!makeLink(folder, mark)) return false;
    if (this.targetOf(name) === folder) rmSync(`${this.base}/${name}`);
    rmSync(mark);
    return true;
  }

  /** Why the last application of this name failed. Its log has gone with its folder. */
  lastWords(name: string): string | undefined {
    const path = `${this.base}/.failed-${name}`;
    return PLAIN_NAME.test(name) && existsSync(path) ? readFileSync(path, "utf8") : undefined;
  }

  setLastWords(name: string, text: string | undefined): void {
    const path = `${this.base}/.failed-${name}`;
    if (text === undefined) rmSync(path, { force: true });
    else if (this.find(name) === undefined) writeFileSync(path, text);
  }

  private targetOf(name: string): string | undefined {
    try {
      return PLAIN_NAME.test(name) ? readlinkSync(`${this.base}/${name}`) : undefined;
    } catch {
      return undefined;
    }
  }
}

function makeLink(target: string, path: string): boolean {
  try {
    symlinkSync(target, path);
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw new FnshError(`cannot make ${path}: ${describeError(error)}`);
  }
}
