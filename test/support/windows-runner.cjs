// Runs under Node for Windows. It gives a line to cmd with Windows pipes for its streams, which Wine's own are not.
const { spawnSync } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");

const [file] = process.argv.slice(2);
const { line, input, env } = JSON.parse(readFileSync(file, "utf8"));
const { stdout, stderr, status } = spawnSync("cmd.exe", ["/d", "/s", "/c", `"${line}"`], {
  input,
  env: { ...process.env, ...env },
  encoding: "utf8",
  windowsVerbatimArguments: true,
});
writeFileSync(file, JSON.stringify({ stdout, stderr, status }));
