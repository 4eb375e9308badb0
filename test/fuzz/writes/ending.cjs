// Loaded into fnsh with `node -r`. It sends the signal of $ENDING just before fnsh's nth change to a hidden file or a target,
// or some time after it. So a kill can fall between any two steps, which a timer alone would hardly ever hit.
const fs = require("node:fs");

const { signal, reachesAll, step, delayMs } = JSON.parse(process.env.ENDING);
const { appendFileSync, futimesSync, readFileSync } = fs;
let steps = 0;

function childrenOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1").split(" ").filter(Boolean).map(Number);
  } catch {
    return [];
  }
}

function send(pid, name) {
  try {
    process.kill(pid, name);
  } catch {
    // It has ended by itself.
  }
}

/** Each is stopped before its children are listed, so that none can start another unseen, or react to a death. */
function below(pid) {
  return childrenOf(pid).flatMap((child) => {
    if (reachesAll) send(child, "SIGSTOP");
    return [child, ...below(child)];
  });
}

function end() {
  const others = below(process.pid);
  appendFileSync("../signalled", `${others.join(" ")}\n`);
  if (reachesAll) for (const pid of others) send(pid, "SIGKILL");
  process.kill(process.pid, signal);
}

for (const name of "open writeFile truncate ftruncate copyFile link rename unlink rm utimes".split(" ")) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...parameters) => {
    const [file, flags] = parameters;
    const isChange = name !== "open" || flags === "wx";
    if (isChange && (steps > 0 || String(file).endsWith(".fnsh")) && ++steps === step) {
      // A marker that names no owner yet is trusted for ten seconds, which the test need not sit through.
      if (!delayMs && signal === "SIGKILL" && name === "writeFile" && typeof file === "number") futimesSync(file, 1, 1);
      if (delayMs) setTimeout(end, delayMs).unref();
      else end();
    }
    return original(...parameters);
  };
}
