import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = ["src", "src/main/core", "lib/v1.2", "test/unit", "docs/User Guide"];
const EXTENSIONS = ["scala", "c", "test.ts", "scala", "md", "tar.gz", "java"];
const STATUSES = [200, 200, 304, 200, 404, 200, 301, 200, 200, 500, 200];
const NAMES = ["José Núñez", "Zoë Brontë", "François Lefèvre", "Søren Åberg", "Antonín Dvořák", "Ольга Петрова"];

/** The text of line N. Every path has a folder and an extension, which keeps the peers' programs short and fast. */
const KINDS = {
  accented: (n) => `${NAMES[n % NAMES.length]} ${n}`,
  grouped: (n) =>
    n === 1 ? "name,amount,group,home" : `user${n},${(n * 7919) % 100_003},group${n % 20},/home/user${n}`,
  log: (n) =>
    JSON.stringify({
      version: 1,
      command: "map",
      lambda: "$1:t",
      index: n,
      item: KINDS.paths(n),
      status: n % 1000 === 0 ? 1 : 0,
      succeeded: n % 1000 !== 0,
      time: new Date(1.7e12 + 7 * n),
      attempt: { seconds: (n % 997) / 1000, tries: 1 },
    }),
  numbers: (n) => n,
  requests: (n) =>
    `10.${n % 7}.${n % 251}.${n % 199} - - [24/Dec/2025:20:${10 + (n % 50)}:07 +0000] "GET /items/${n % 1_000_003} HTTP/1.1" ${STATUSES[n % STATUSES.length]} ${(n * 7919) % 100_003} "-" "Mozilla/5.0 (X11; Linux x86_64)"`,
  rows: (n) => `user${n},${(n * 7919) % 100_003},group${n % 97},/home/user${n}`,
  table: (n) => (n === 1 ? "name,amount,group,home" : n % 10 === 0 ? `"user ""${n}""",0,"a,b",` : KINDS.rows(n)),
  objects: (n) => JSON.stringify({ id: n, name: `user ${n}`, tags: ["a", "b"], score: (n % 1000) + 0.5, active: true }),
  compact: (n, count) => inArray(KINDS.objects(n), n, count),
  indented: (n, count) => inArray(JSON.stringify(JSON.parse(KINDS.objects(n)), null, 2), n, count),
  paths: (n) => `${FOLDERS[n % FOLDERS.length]}/File${n}.${EXTENSIONS[n % EXTENSIONS.length]}`,
};

const inArray = (element, n, count) => `${n === 1 ? "[" : ""}${element}${n === count ? "]" : ","}`;

export function writeInput(folder, kind, count) {
  const name = `${kind}-${count}`;
  if (existsSync(join(folder, name))) return name;
  for (let n = 1; n <= count; ) {
    let text = "";
    for (; n <= count && text.length < 65_536; n++) text += `${KINDS[kind](n, count)}${kind === "compact" ? "" : "\n"}`;
    appendFileSync(join(folder, name), text);
  }
  return name;
}
