import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of every package from which the bundles hold code. */
export function licenceNotices(inputPaths) {
  const folders = inputPaths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return ["fnsh contains code from these packages.\n", ...[...new Set(folders)].sort().map(noticeOf)].join("\n");
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const licence = readdirSync(folder).find((file) => /^(licen[cs]e|copying)/i.test(file));
  if (!licence && license === "MIT" && typeof author === "string")
    return `== ${name} ${version} ==\n\nCopyright ${author}, under the MIT licence, whose terms are in fnsh's LICENSE.\n`;
  if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
  return `== ${name} ${version} ==\n\n${readFileSync(join(folder, licence), "utf8")}`;
}
