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
  /** For an array, that of its elements. For an object, its own. */
  readonly roleInside: Role;
  /** Its keys so far, for a message, until one has led on along the path. */
  keys?: ByteString[];
}

const MAX_LISTED_KEYS = 50;

/** Follows the path of `--at`. An array on the way stands for each of its elements. */
export class PathSearch {
  readonly top: Role;

  constructor(private readonly path: ByteString | undefined) {
    // As jq would have it: `.items[]`.
    const rest = path?.replace(/^\.|\[\]/g, "");
    this.top = rest ? { rest } : "either";
  }

  /** The container that starts with this byte, if the value is to be walked through and not parsed whole. */
  enter(role: Role, opening: number): Container | undefined {
    if (opening === OPEN_ARRAY) return { opening, roleInside: role === "list" || role === "either" ? "record" : role };
    if (opening !== OPEN_OBJECT || role === "either") return undefined;
    if (role === "list") throw this.refusal("is an object, and not an array");
    return { opening, roleInside: role, keys: role === "other" ? undefined : [] };
  }

  /** For a value that was parsed whole. Where an array should be, `null` is an empty one. */
  isRecord(role: Role, first: number, line: number): boolean {
    if (role === "record" || role === "either") return true;
    if (role === "other" || first === 0x6e) return false;
    throw this.refusal(`meets ${first === QUOTE ? "a string" : "a plain value"} on line ${line}, and no array`);
  }

  /** A key may have dots of its own. */
  roleUnder(container: Container, readKey: () => ByteString): Role {
    const { roleInside, keys } = container;
    if (typeof roleInside !== "object") return "other";
    const key = readKey();
    if (key !== roleInside.rest && !roleInside.rest.startsWith(`${key}.`)) {
      if (keys && keys.length <= MAX_LISTED_KEYS) keys.push(key);
      return "other";
    }
    container.keys = undefined;
    return key === roleInside.rest ? "list" : { rest: roleInside.rest.slice(key.length + 1) };
  }

  close({ keys }: Container, line: number): void {
    if (!keys) return;
    const listed = keys.map((key, place) => (place < MAX_LISTED_KEYS ? show(key) : "…")).join(", ");
    throw this.refusal(
      `is not there: the object that ends on line ${line} has ${listed ? `the keys ${listed}` : "no keys"}`,
    );
  }

  private refusal(reason: string): UsageError {
    return new UsageError(`--at ${show(this.path ?? "")} ${reason}`);
  }
}
