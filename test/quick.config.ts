import { defineConfig } from "vitest/config";
import whole from "../vitest.config.js";

/** For the inner loop: a test of each layer, and none that needs a server, a terminal or every shell in turn. */
const include = [
  "arith/*",
  "argv/{split,quote/text,targets/**/*}",
  "items/**/*",
  "lambda/{effects,arithmetic/*,native/compile,native/kernel}",
  "run/workers/marks",
  "verbs/*",
  "jobs/input",
  "app/openapi/{arguments,body}",
  "library/{options,verbs}",
  "cli/{calc,verb}",
  "released/*",
].map((pattern) => `test/${pattern}.test.ts`);

export default defineConfig({ ...whole, test: { ...whole.test, include } });
