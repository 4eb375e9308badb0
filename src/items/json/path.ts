import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "./parser.js";

/**
 * What a value is to us: a record; an array of them; either, at the top when there is no path; nothing; or one that
 * holds the records at the rest of the path.
 */
export type Role = "record" | "list" | "either" | "other" | { readonly rest: ByteString };

/** An array or object that is being walked through. */
export interface Container {
  readonly opening: number;
  /** That of its elements or values. For an object that is searched by key, its own. */
  readonly roleInside: Role;
  readonly isSearched?: boolean;
  /** Its keys so far, for a message, until one has led on along the path. */
  keys?: ByteString[];
}

const MAX_LISTED_KEYS = 50;

/**
 * Follows the path of `--at`. An array on the way stands for each of its elements, and `*` for the values of an object.
 * A value that lacks the path is passed over, unless they all do.
 */
export class PathSearch {
  readonly top: Role;
  private isFound = false;
  /** Of the values that lacked the path, the first that came closest. */
  private miss: { readonly rest: ByteString; readonly reason: string } | undefined;

  constructor(private readonly path: ByteString | undefined) {
    // As jq would have it: `.items[]`.
    const rest = path
      ?.replace(/\[\]/g, "")
      .replace(/\[\*\]/g, ".*")
      .replace(/^\./, "");
    this.top = rest ? { rest } : "either";
  }

  /** The container that starts with this byte, if the value is to be walked through and not parsed whole. */
  enter(role: Role, opening: number): Container | undefined {
    if (opening !== OPEN_ARRAY && opening !== OPEN_OBJECT) return undefined;
    if (typeof role === "object" && /^\*(?:\.|$)/.test(role.rest)) {
      this.isFound ||= role.rest === "*";
      return { opening, roleInside: role.rest === "*" ? "record" : { rest: role.rest.slice("*.".length) } };
    }
    if (opening === OPEN_ARRAY) return { opening, roleInside: role === "list" || role === "either" ? "record" : role };
    if (role === "either") return undefined;
    if (role === "list")
      throw this.refusal(`is an object, and not an array; for its values, write ${show(`${this.path}.*`)}`);
    return role === "other" ? { opening, roleInside: role } : { opening, roleInside: role, isSearched: true, keys: [] };
  }

  /** For a value that was parsed whole. Where an array should be, `null` is an empty one. */
  isRecord(role: Role, first: number, line: number): boolean {
    if (role === "record" || role === "either") return true;
    if (role === "other") return false;
    if (first === 0x6e) {
      this.isFound ||= role !== "list" && role.rest === "*";
      return false;
    }
    const reason = `meets ${first === QUOTE ? "a string" : "a plain value"} on line ${line}, and no array`;
    if (role === "list") throw this.refusal(reason);
    this.noteMiss(role.rest, () => reason);
    return false;
  }

  /** A key may have dots of its own. */
  roleUnder(container: Container, readKey: () => ByteString): Role {
    const { roleInside, keys } = container;
    if (!container.isSearched || typeof roleInside !== "object") return roleInside;
    const key = readKey();
    if (key !== roleInside.rest && !roleInside.rest.startsWith(`${key}.`)) {
      if (keys && keys.length <= MAX_LISTED_KEYS) keys.push(key);
      return "other";
    }
    container.keys = undefined;
    this.isFound ||= key === roleInside.rest;
    return key === roleInside.rest ? "list" : { rest: roleInside.rest.slice(key.length + 1) };
  }

  close({ keys, roleInside }: Container, line: number): void {
    if (!keys || typeof roleInside !== "object") return;
    this.noteMiss(roleInside.rest, () => {
      const listed = keys.map((key, place) => (place < MAX_LISTED_KEYS ? show(key) : "…")).join(", ");
      return `is not there: the object that ends on line ${line} has ${listed ? `the keys ${listed}` : "no keys"}`;
    });
  }

  end(): void {
    if (this.miss && !this.isFound) throw this.refusal(this.miss.reason);
  }

  private noteMiss(rest: ByteString, describe: () => string): void {
    if (!this.isFound && (!this.miss || rest.length < this.miss.rest.length)) this.miss = { rest, reason: describe() };
  }

  private refusal(reason: string): UsageError {
    return new UsageError(`--at ${show(this.path ?? "")} ${reason}`);
  }
}
