// Preloaded into fnsh. AT_WRITE="3 COMMAND" runs the command just before the journal's progress is written for the
// third time, which is just after the third step. Its $PPID is fnsh.
const { execSync } = require("node:child_process");
const fs = require("node:fs");

const [, count, command] = /^(\d+) (.*)$/s.exec(process.env.AT_WRITE);
const { writeSync } = fs;
let writes = 0;
fs.writeSync = (...args) => {
  if (args[4] === 0 && ++writes === Number(count)) execSync(command, { env: { ...process.env, NODE_OPTIONS: "" } });
  return writeSync(...args);
};
