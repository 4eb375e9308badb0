import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { json } from "node:stream/consumers";
import { cleanEnvironment, temporaryFolder } from "../support/index.js";

const DOCKER = `#!/bin/sh
[ "$*" = 'ps -a' ] || exit 2
cat <<'END'
CONTAINER ID   IMAGE      STATUS                   PORTS    NAMES
3f1c9a7e52b0   nginx      Up 3 hours               80/tcp   web
b84d07c6e915   postgres   Exited (1) 2 days ago             db
END
`;

/** What the examples call, so that none reaches a real host or daemon: a server on loopback at $API, and `docker`. */
export async function startStandIns() {
  const server = createServer(async (request, response) => {
    const id = /^\/user\/(\d+)$/.exec(request.url)?.[1];
    const user = await json(request).catch(() => undefined);
    if (id && user) response.end(`${JSON.stringify({ id: Number(id), ...(user as object) })}\n`);
    else response.writeHead(400).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const programs = temporaryFolder();
  writeFileSync(join(programs, "docker"), DOCKER, { mode: 0o755 });
  const env = {
    API: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    PATH: [programs, cleanEnvironment().PATH].join(delimiter),
  };
  return { env, stop: () => void server.close() };
}
