export { cleanEnvironment } from "./environment.js";
export { findProgram, needs } from "./needs.js";
export { FNSH, ROOT, temporaryFolder } from "./paths.js";
export { poll } from "./poll.js";
export { type Result, run, runFnsh, runScript, start, startFnsh } from "./run.js";
export { scripts } from "./scripts.js";
export { SEED } from "./seed.js";
export { LAMBDA_SHELLS, shellCommand } from "./shells.js";
export { typeErrorsIn } from "./types.js";
