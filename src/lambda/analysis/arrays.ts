import { attributesOf, type Scope } from "../scope.js";
import type { Place } from "./facts.js";

/** Which arrays are sure to take their subscripts as text. It is told of declarations and uses in the order of the code. */
export class AssociativeArrays {
  private readonly known = new Map<string, boolean>();

  constructor(private readonly scope: Scope) {}

  /** `isAssociative` only if the declaration is sure to have run before all that follows it in its function. */
  declare(array: string, isAssociative: boolean, { within }: Place): void {
    const key = `${within} ${array}`;
    this.known.set(key, isAssociative && this.known.get(key) !== false);
    // Its callees may see it in place of another of that name.
    if (!isAssociative) this.known.set(`${undefined} ${array}`, false);
  }

  has(array: string, { within, source }: Place): boolean {
    const declared = this.known.get(`${within} ${array}`) ?? this.known.get(`${undefined} ${array}`);
    if (!(declared ?? attributesOf(this.scope, array).includes("A"))) return false;
    return !new RegExp(`\\bunset\\b[-\\w "']*\\b${array}(?![\\w[])`).test(source);
  }
}
