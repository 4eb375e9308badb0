// Reads a command's bundle from stdin, runs it on small jobs, and writes V8's compiled form of it to descriptor 3.
// That holds the functions that these jobs use. One with every function takes twice as long to load.
const { readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");

const JOBS = {
  verb: [
    ["map", "$1:t:r.o ${1%.*}", "a/b.c"],
    ["mapa", "$1 * 2 + 1", "1"],
    ["filter", "[[ $1 == *.c ]] && [ -f $1 ]", "a.c"],
    ["map", "--from", __filename, "$1"],
    ["each", "echo $1", "a"],
    ["each", "-j2", 'env true "$1" $1:r >/dev/null', "a", "b"],
    ["mapf", "env echo", "a"],
    ["each", "env true $1:r", "a"],
  ],
};

async function warmUp(name) {
  const script = new Script(readFileSync(0, "utf8"));
  // A run that sees its memory grow changes V8's flags, and a cache made under other flags is refused at every start.
  process.memoryUsage = () => ({ arrayBuffers: 0, heapUsed: 0 });
  const probe = new Script("0").createCachedData();
  const command = { exports: {} };
  script.runInThisContext()(command, require, __filename, __dirname);
  // A job that fails, as on a machine with no shell, only leaves the cache smaller.
  for (const [verb, ...args] of JOBS[name] ?? []) await command.exports.run(args, verb).catch(() => {});
  if (new Script("1", { cachedData: probe }).cachedDataRejected) throw new Error("a job has changed V8's flags");
  writeFileSync(3, script.createCachedData());
  process.exit(0);
}

warmUp(process.argv[2]);
