/**
 * The line that starts a cache file. V8 checks its own version and flags, but of the source only the length, and
 * nothing of the machine. So the stamp holds the bundle's first line, which is a hash of the rest, and names this Node.
 * Its length is a multiple of eight, because V8 would copy data that is not aligned.
 */
exports.cacheStamp = (source) => {
  const stamp = `${source.slice(0, source.indexOf("\n"))} ${process.version} ${process.platform} ${process.arch}`;
  return `${stamp.padEnd(stamp.length | 7)}\n`;
};

const OPENING = "(function (module, require, __filename, __dirname) {";

/** A bundle that has a cache is stored as a function, since wrapping it at each start would copy it. */
exports.wrap = (hash, code) => `// ${hash}\n${OPENING}${code}\n})`;

exports.isWrapped = (source) => source.startsWith(OPENING, source.indexOf("\n") + 1);
