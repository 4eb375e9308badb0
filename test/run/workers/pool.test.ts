import { describe } from "vitest";
import { LAMBDA_SHELLS } from "../../support/index.js";
import { runsBehave, workersBehave } from "./rows.js";

describe.each(LAMBDA_SHELLS)("workers in %s", (shell) => workersBehave(shell));

describe("a run", () => runsBehave());
