import { describe } from "vitest";
import { commandsBehave, sessionsBehave } from "./rows.js";

describe.each(["sh", "bash", "zsh"])("commands in %s", (shell) => commandsBehave(shell));

sessionsBehave();
