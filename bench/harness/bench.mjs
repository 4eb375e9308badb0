import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeInput } from "./inputs.mjs";

/** What a group works with. A command is bash text or a list of words; it runs in a scratch folder, with fnsh on PATH. */
export function openBench({ scale, runs }) {
  const folder = mkdtempSync(join(tmpdir(), "fnsh-bench-"));
  const output = join(folder, "output");
  mkdirSync(join(folder, "bin"));
  symlinkSync(fileURLToPath(new URL("../../dist/bin/fnsh.cjs", import.meta.url)), join(folder, "bin/fnsh"));
  // Nothing else is inherited: NODE_EXTRA_CA_CERTS, for one, slows every start of Node.
  const PATH = [join(folder, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: folder, LANG: "C.UTF-8" };

  function run(command) {
    const [program, ...args] = typeof command === "string" ? ["bash", "-o", "pipefail", "-c", command] : command;
    const fd = openSync(output, "w");
    const started = performance.now();
    const { status, stderr, error } = spawnSync(program, args, { cwd: folder, env, stdio: ["ignore", fd, "pipe"] });
    const seconds = (performance.now() - started) / 1000;
    closeSync(fd);
    if (status !== 0) throw new Error(`this command failed: ${command}\n${error?.message ?? stderr}`);
    return seconds;
  }

  /** Runs each command once, untimed. They must print the same bytes. */
  function compare(commands) {
    const printed = commands.map((command) => {
      run(command);
      return digest(output);
    });
    const odd = printed.findIndex((hash) => hash !== printed[0]);
    if (odd >= 0) throw new Error(`these print different output:\n${commands[0]}\n${commands[odd]}`);
  }

  return {
    folder,
    run,
    compare,

    /** "system calls" or "Node's modules", on which every row with processes depends. */
    startedBy() {
      run("fnsh each --explain 'ls $1'");
      return /^started by: (.*)/m.exec(readFileSync(output, "utf8"))[1];
    },

    /** A count of items, at the scale of this run. */
    scaled: (count) => Math.max(1, Math.round(count * scale)),

    /** The name of a file of `count` lines of a kind from inputs.mjs. */
    input: (kind, count) => writeInput(folder, kind, count),

    /**
     * Each command's median time in seconds. They take turns, so that a change in the machine's load meets them all,
     * and must print the same bytes (the same lines, if `anyOrder`), or else each its text in `outputs`.
     * `repeat` multiplies the number of runs.
     */
    race(commands, { repeat = 1, anyOrder = false, outputs } = {}) {
      const times = commands.map(() => []);
      let expected;
      for (let round = 0; round < runs * repeat; round++) {
        for (const [position, command] of commands.entries()) {
          times[position].push(run(command));
          if (outputs) {
            if (readFileSync(output, "utf8") === outputs[position]) continue;
            throw new Error(`this did not print ${JSON.stringify(outputs[position])}: ${command}`);
          }
          const printed = anyOrder ? sortedLines(output) : digest(output);
          expected ??= printed;
          if (printed !== expected) throw new Error(`these print different output:\n${commands[0]}\n${command}`);
        }
      }
      return times.map(median);
    },

    /** The peak resident size, in MB, of the largest process. `command` and `peer` must print the same bytes. */
    peakMemory(command, peer) {
      compare([["time", "-f", "%M", "-o", "peak", "bash", "-o", "pipefail", "-c", command], peer]);
      return (Number(readFileSync(join(folder, "peak"), "utf8")) * 1024) / 1e6;
    },

    close: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** In small pieces, because a large harness would take longer to start each command that it times. */
function digest(path) {
  const hash = createHash("sha1");
  const piece = Buffer.allocUnsafe(1 << 16);
  const fd = openSync(path, "r");
  for (let length = readSync(fd, piece); length > 0; length = readSync(fd, piece)) {
    hash.update(piece.subarray(0, length));
  }
  closeSync(fd);
  return hash.digest("hex");
}

function sortedLines(path) {
  return readFileSync(path, "latin1").split("\n").sort().join("\n");
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
