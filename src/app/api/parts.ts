import { unescape as percentDecode } from "node:querystring";

// biome-ignore lint/suspicious/noExplicitAny: descriptions are often slightly invalid, so each reader checks what it uses.
export type Part = Record<string, any>;

export function isPart(value: unknown): value is Part {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function entriesOf(value: unknown): [string, Part][] {
  return isPart(value) ? Object.entries(value) : [];
}

export function listOf<Item = Part>(value: unknown): Item[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value as Item];
}

/** What a `$ref` stands for, or the part itself. Anything broken is an empty part. */
export type Follow = (part: unknown) => Part;

const MOST_HOPS = 100;

export function following(lookUp: (reference: string) => unknown): Follow {
  const follow = (part: unknown, hops: number): Part => {
    if (!isPart(part) || hops > MOST_HOPS) return {};
    if (typeof part.$ref !== "string") return part;
    const { $ref, ...siblings } = part;
    const target = follow(lookUp($ref), hops + 1);
    return Object.keys(siblings).length === 0 ? target : { ...target, ...siblings };
  };
  return (part) => follow(part, 0);
}

/** The keys in a JSON Pointer, or in a reference that is only a fragment. */
export function stepsOf(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => percentDecode(step).replaceAll("~1", "/").replaceAll("~0", "~"));
}
