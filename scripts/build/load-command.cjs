// Bundled into dist/bin/fnsh.cjs, where it stands in for `require` of a command's bundle.
const { closeSync, fstatSync, openSync, readSync } = require("node:fs");
const { Script } = require("node:vm");
const { cacheStamp, isWrapped } = require("./cache-format.cjs");

/** One buffer serves for both files: touching fresh memory takes longer than reading into it. */
let buffer = Buffer.allocUnsafeSlow(2 * 1024 * 1024);

/** Runs a bundle from V8's compiled form of it, if the build made one that fits this Node. */
module.exports = function loadCommand(name) {
  const folder = `${__dirname}/commands`;
  const filename = `${folder}/${name}.cjs`;
  // A wrapped bundle is ASCII, which this reads sooner than UTF-8.
  const source = read(filename).toString("latin1");
  if (!isWrapped(source)) return require(filename);
  const cachedData = readCache(`${folder}/${name}.cache`, cacheStamp(source));
  const command = { exports: {} };
  new Script(source, { filename, cachedData }).runInThisContext()(command, require, filename, folder);
  return command.exports;
};

function readCache(path, stamp) {
  try {
    const cache = read(path);
    return cache.toString("latin1", 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    // The bundle runs as well without one.
    return undefined;
  }
}

/** The bytes last until the next call. */
function read(path) {
  const descriptor = openSync(path, "r");
  const { size } = fstatSync(descriptor);
  if (size > buffer.length) buffer = Buffer.allocUnsafeSlow(size);
  let length = 0;
  for (let more = 1; more > 0 && length < size; length += more)
    more = readSync(descriptor, buffer, length, size - length);
  closeSync(descriptor);
  return buffer.subarray(0, length);
}
