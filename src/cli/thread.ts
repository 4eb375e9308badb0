import { workerData } from "node:worker_threads";

import("./commands/verb.js").then(({ runThread }) => runThread(workerData));
