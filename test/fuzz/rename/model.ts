import fc from "fast-check";

// A case is a small folder and the folder that it is to become. Its list of names is spelled from those two, so the
// right result is known without reading a path. Names are byte strings.

const NAMES = ["a", "b", "c", "A", "d e", "-f", "g\n", "h\r", "\xff\xfe", "\xc3\xa9", "$(x)'\\", "l".repeat(255)];
const TOO_LONG = "m".repeat(256);
const KINDS = ["file", "file", "file", "empty", "folder", "folder", "folder", "link", "hardLink", "made"] as const;

export interface Node {
  kind: (typeof KINDS)[number];
  /** A folder that is made has no place before. */
  before?: Place;
  after: Place;
  linkTarget: string;
}

export interface Place {
  /** None, for the current folder. */
  parent: Node | undefined;
  name: string;
}

const number = fc.noBias(fc.nat(9999));
const numbers = (length: number) => fc.array(number, { minLength: length, maxLength: length });
export const drafts = fc.array(numbers(12), { minLength: 1, maxLength: 10, size: "max" });

const pick = <Choice>(choices: readonly Choice[], by: number) => choices[by % choices.length];
const isFolder = ({ kind }: Node) => kind === "folder" || kind === "made";
const isAt = (place: Place | undefined, other: Place) =>
  place !== undefined && place.parent === other.parent && place.name === other.name;

export function pathOf(node: Node, when: "before" | "after") {
  return chainOf(node, when)
    .map((each) => each[when].name)
    .join("/");
}

/** From the top down. In a circle it stops when it comes round. */
function chainOf(node: Node | undefined, when: "before" | "after") {
  const chain: Node[] = [];
  for (let above = node; above && !chain.includes(above); above = above[when]?.parent) chain.unshift(above);
  return chain;
}

/** `roots` are ways to spell the current folder. */
export function buildCase(rows: number[][], roots: string[]) {
  const nodes: Node[] = [];
  const listed = new Map<Node, number[]>();
  for (const [kindBy, parentBy, nameBy, targetBy, ...rest] of rows) {
    const kind = pick(KINDS, kindBy);
    const parents = [
      undefined,
      ...nodes.filter((node) => node.kind === "folder" || (kind === "made" && isFolder(node))),
    ];
    const place = { parent: pick(parents, parentBy), name: pick(NAMES, nameBy) };
    if (kind !== "made" && nodes.some(({ before }) => isAt(before, place))) continue;
    const node = { kind, before: kind === "made" ? undefined : place, after: place, linkTarget: pick(NAMES, targetBy) };
    nodes.push(node);
    if (kind !== "made" && rest[0] % 5 > 0) listed.set(node, rest);
  }
  const vacated = [...listed.keys()].map(({ before }) => before);
  for (const [node, [, how, parentBy, nameBy]] of listed) {
    const name =
      nameBy % 97 === 0 ? TOO_LONG : pick(NAMES, nameBy) + (nameBy % 5 < 2 ? "" : "2").repeat(+(nameBy % 12 < 11));
    const parent = pick([undefined, ...nodes.filter(isFolder)], parentBy);
    const taken = how % 8 < 4 && vacated.splice(parentBy % vacated.length, 1)[0];
    node.after = taken || { parent: how % 8 < 6 ? node.before.parent : parent, name };
  }
  const needed = new Set([...listed.keys()].flatMap((node) => chainOf(node, "after")));
  const kept = nodes.filter((node) => node.before || needed.has(node));

  let isAmbiguous = false;
  /** Spells a folder by its old place or its new one. */
  const spell = (folder: Node | undefined, file: Node, by: number, depth = 0): string => {
    if (!folder) return "";
    const isOld = folder.before !== undefined && (by % 3 === 0 || depth > 12);
    const place = isOld ? folder.before : folder.after;
    const others = kept.filter((node) => node !== folder && (isAt(node.before, place) || isAt(node.after, place)));
    const holdsFile = (node: Node) =>
      node !== file && chainOf(file, "before").includes(node) && isAt(node.before, place);
    const isRival = (node: Node) =>
      holdsFile(node) || ((isFolder(node) || node.kind === "link") && (!folder.before || isAt(node.after, place)));
    if (depth > 24 || (folder === file && !isOld) || (!holdsFile(folder) && others.some(isRival))) isAmbiguous = true;
    return depth > 24 ? "" : `${spell(place.parent, file, Math.floor(by / 2), depth + 1)}${place.name}/`;
  };
  const items = [...listed].flatMap(([node, [, , , , spelling, rootBy, order, extra]]) => {
    const slash = node.kind === "folder" && extra % 3 === 0 ? "/" : "";
    const item = (by: number) => ({
      order: order + by,
      from: pick(roots, by) + pathOf(node, "before") + slash,
      to: pick(roots, by >> 4) + spell(node.after.parent, node, spelling) + node.after.name + slash,
    });
    const made = extra % 11 === 0 ? [item(rootBy), item(extra)] : [item(rootBy)];
    // A name that does not change stays with its folder.
    if (made.some(({ from, to }) => from === to) && !isAt(node.before, node.after)) isAmbiguous = true;
    return made;
  });

  const isInCircle = (node: Node) => chainOf(node, "after")[0].after.parent !== undefined;
  const clashes = (node: Node) => kept.some((other) => other !== node && isAt(other.after, node.after));
  const isPossible = !kept.some((node) => node.after.name.length > 255 || isInCircle(node) || clashes(node));
  return {
    nodes: kept,
    items: items.sort((a, b) => a.order - b.order),
    /** Where a name can be read in two ways, the model has no opinion. */
    verdict: isAmbiguous ? "either" : isPossible ? "done" : "refused",
  };
}
