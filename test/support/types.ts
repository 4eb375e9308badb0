import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, temporaryFolder } from "./paths.js";
import { run } from "./run.js";

/** What the type checker has against a program, under the project's own settings. */
export async function typeErrorsIn(program: string) {
  const cwd = temporaryFolder();
  const compilerOptions = {
    noEmit: true,
    noUnusedLocals: false,
    noUnusedParameters: false,
    typeRoots: [`${ROOT}/node_modules/@types`],
  };
  const include = ["program.mts", `${ROOT}/src/embedded.d.ts`];
  writeFileSync(join(cwd, "program.mts"), program);
  writeFileSync(
    join(cwd, "tsconfig.json"),
    JSON.stringify({ extends: `${ROOT}/tsconfig.json`, compilerOptions, include }),
  );
  const { stdout, status } = await run([join(ROOT, "node_modules/.bin/tsc")], { cwd });
  return status === 0 ? stdout : stdout || `status ${status}`;
}
