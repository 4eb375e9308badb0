import * as fs from "node:fs";
import { posix } from "node:path";
import { type Case, TEMPLATES } from "./case.js";

const bytes = (path: string) => Buffer.from(path, "latin1");

function tried<Result>(action: () => Result) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const textOf = (path: string) => tried(() => fs.readFileSync(bytes(path), "latin1"));
const statsOf = (path: string) => tried(() => fs.statSync(bytes(path)));

/** All that is below a folder, by its path from there: a file's text, or nothing. Links are not followed. */
export function contentsOf(folder: string, prefix = ""): [path: string, text: string | undefined][] {
  return fs.readdirSync(bytes(folder), "latin1").flatMap((name) => {
    const stats = fs.lstatSync(bytes(`${folder}/${name}`));
    const below = stats.isDirectory() ? contentsOf(`${folder}/${name}`, `${prefix}${name}/`) : [];
    return [[prefix + name, stats.isFile() ? textOf(`${folder}/${name}`) : undefined], ...below];
  });
}

/** Makes the case's files, each with a text of its own, and says what a run must make of them. */
export function makeFolder(folder: string, { stems, files, template, action, hasSecondTarget, keepsExisting }: Case) {
  const at = (name: string) => `${folder}/${name}`;
  const now = Math.floor(Date.now() / 1000);
  let made = 0;
  /** A name that is taken, or too long, is passed over. */
  const make = (name: string, create: (path: Buffer) => void) =>
    tried(() => {
      fs.mkdirSync(bytes(posix.dirname(at(name))), { recursive: true });
      create(bytes(at(name)));
      return true;
    });
  const setDate = (name: string, hours: number) => fs.utimesSync(bytes(at(name)), now, now + hours * 3600);
  const makeFile = (name: string, hours: number) =>
    make(name, (path) => fs.writeFileSync(path, `original ${++made}\n`, { flag: "wx" })) && setDate(name, hours);
  const makeLink = (name: string, to: string) =>
    make(name, (path) => {
      const from = fs.realpathSync.native(bytes(posix.dirname(at(name))), "latin1");
      fs.symlinkSync(bytes(posix.relative(from, at(to))), path);
    });
  // In place, a folder would need the name of its input.
  const targetOf = TEMPLATES[action === "folder" && template === "$1" ? "$1.o" : template];
  const resultIn = (target: string) => (action === "folder" ? `${target}/result` : target);

  fs.symlinkSync(".", at("here"));
  const names = files.map(({ stem, extension }) => stems[stem] + extension);
  const list = new Set(names);
  for (const [place, { hours, isLink }] of files.entries()) {
    makeFile(isLink ? `real/${place}` : names[place], hours);
    if (isLink) makeLink(names[place], `real/${place}`);
  }
  for (const [place, { target }] of files.entries()) {
    if (!target) continue;
    const [name, to] = [targetOf(names[place]), names[target.to % names.length]];
    if (action === "folder") {
      if (!statsOf(at(name))) makeFile(resultIn(name), target.hours);
      if (statsOf(at(name))?.isDirectory()) setDate(name, target.hours);
      continue;
    }
    if (target.kind === "file") makeFile(name, target.hours);
    else if (target.kind === "link") makeLink(name, to);
    else make(name, (path) => fs.linkSync(fs.realpathSync.native(bytes(at(to)), "buffer"), path));
    if (target.isListed && statsOf(at(name))) list.add(name);
  }

  const items = [...list].map((name) => {
    const targets = [targetOf(name), ...(hasSecondTarget && action !== "move" ? [`maps/${name}`] : [])];
    const dates = targets.map((target) => statsOf(at(target))?.mtimeMs ?? -1);
    const date = statsOf(at(name))?.mtimeMs as number;
    return {
      name,
      text: textOf(at(name)) as string,
      targets,
      results: targets.map((target, place) => (place === 0 ? resultIn(target) : target)),
      oldTexts: targets.map((target, place) => textOf(at(place === 0 ? resultIn(target) : target))),
      isUpToDate: Math.min(...dates) >= (keepsExisting ? 0 : date),
      isOfFuture: date > now * 1000,
    };
  });
  const targets = items.flatMap((item) => item.targets.map((target) => target.replace(/^here\//, "")));
  const identities = [...list, ...targets].map((name) => statsOf(at(name))?.ino ?? name);
  const fits = (target: string) => posix.basename(target).length <= 255;
  const isInTheWay = (target: string) => action === "folder" && !target.startsWith("maps/") && textOf(at(target));
  return {
    items,
    template: Object.keys(TEMPLATES).find((text) => TEMPLATES[text] === targetOf) as string,
    /** Nothing stands in the way of any item. */
    canSucceed: new Set(targets).size === targets.length && targets.every(fits) && !targets.some(isInTheWay),
    /** No target is an input, or another target, so the order of the items makes no difference. */
    isIndependent: new Set(identities).size === identities.length,
  };
}

export type Plan = ReturnType<typeof makeFolder>;
