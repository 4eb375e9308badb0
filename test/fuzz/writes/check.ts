import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Case } from "./case.js";
import { contentsOf, makeFolder, type Plan, textOf } from "./folder.js";
import type { Sandbox } from "./sandbox.js";
import { codeFor, scriptFor, undisturbed } from "./script.js";

const WHOLE = /^(?=.)(?:original \d+\n)?(?:begin .*\nend\n)*$/;
const HIDDEN = /(?:^|\/)\.[^/]*\.fnsh(?:-\w+)?$/;

/** Makes the case's runs and then an undisturbed one, and holds the folder to the promises after each. */
export async function check(shape: Case, { folder, runScript }: Sandbox, count: (event: string) => void) {
  const path = (name: string) => join(folder, name);
  const remove = (name: string) => rmSync(path(name), { recursive: true, force: true, maxRetries: 3 });
  readdirSync(folder).forEach(remove);
  for (const name of ["tmp", "work"]) mkdirSync(path(name));
  const work = path("work");
  const plan = makeFolder(work, shape);
  writeFileSync(path("tmp/work"), `#!/bin/sh\n${codeFor(shape, plan)}\n`, { mode: 0o755 });
  const isOrderly = plan.canSucceed && plan.isIndependent && shape.action !== "move";
  const last = undisturbed(shape.runs[0].options.filter((option) => option !== "--force"));
  let story = JSON.stringify(contentsOf(work));

  for (const run of [...shape.runs, last]) {
    ["signalled", "rival", "seen", "stderr", "tmp/tried"].forEach(remove);
    const script = scriptFor(shape, plan, run);
    writeFileSync(path("script"), script, "latin1");
    const status = await runScript();
    const said = textOf(path("stderr")) ?? "";
    const contents = contentsOf(work);
    story += `\n\n${script}${said}status ${status}\n${JSON.stringify(contents)}\n`;
    const isSignalled = existsSync(path("signalled"));
    const hidden = contents.map(([name]) => name).filter((name) => HIDDEN.test(name));

    expect(isSignalled ? [0, 1, 3, 4, 130, 137, 143] : [0, 1, 2, 3, 4], story).toContain(status);
    expect(said, story).not.toMatch(/^\s+at |internal error/m);
    // Until a run has tidied up after a kill, a hidden name will do.
    const texts = contents.filter(([name]) => status !== 0 || !HIDDEN.test(name)).map(([, text]) => text);
    for (const text of precious(shape, plan)) expect(texts, `an input is lost: ${story}`).toContain(text);
    if (status === 0 && run.rivalAfterMs === undefined) {
      expect(hidden, `a success leaves a marker: ${story}`).toEqual([]);
      if (isOrderly) expectResults(work, shape, plan, story);
      else if (plan.canSucceed && areApart(shape, plan)) expectWhole(work, plan, story);
    }
    // The other run would be right to start anew on what is forced, or older than an input.
    const isFinal = isOrderly && !run.options.includes("--force") && !plan.items.some(({ isOfFuture }) => isOfFuture);
    if (run.rivalAfterMs !== undefined && isFinal) {
      expect(textOf(path("rival")), `the second run fails: ${story}`).toBe("0\n");
      expectResults(path("seen"), shape, plan, `as the second run ended: ${story}`);
    }
    if (run === last && plan.canSucceed && shape.action !== "move")
      expect(status, `one more run does not finish the work: ${story}`).toBe(0);

    if (isSignalled) count(run.ending?.how === "kill all" ? "all are killed" : "fnsh gets a signal");
    if (hidden.length > 0) count("a marker is left");
    if (said.includes("is kept as")) count("a copy is kept");
    if (said.includes("is unfinished")) count("half a result is set aside");
    if (said.includes("waiting for")) count("a run waits");
    if (run === last && isOrderly) count("the results are compared");
  }
}

/** The inputs, and the files onto which they are moved. Under `--copy`, only a copy is moved. */
function precious({ action, copies }: Case, { items }: Plan) {
  const isMoved = action === "move" && !copies;
  return items.flatMap(({ text, oldTexts }) => [text, ...(isMoved ? oldTexts : [])]).filter(Boolean);
}

/** Two items that write one file through links mix their lines, and a link that is moved may lead nowhere. */
function areApart({ action }: Case, { items }: Plan) {
  const texts = items.flatMap(({ oldTexts }) => oldTexts).filter(Boolean);
  return new Set(texts).size === texts.length && action !== "move";
}

function expectWhole(folder: string, { items }: Plan, story: string) {
  for (const result of items.flatMap(({ results }) => results))
    expect(textOf(`${folder}/${result}`) ?? "", `${result} is not whole: ${story}`).toMatch(WHOLE);
}

/** What a clean run gives. A target that was up to date may have been made anew by force. */
function expectResults(folder: string, { action, runs }: Case, plan: Plan, story: string) {
  expectWhole(folder, plan, story);
  const isForced = runs.some(({ options }) => options.includes("--force"));
  for (const { text, results, oldTexts, isUpToDate } of plan.items) {
    for (const [place, result] of results.entries()) {
      const found = textOf(`${folder}/${result}`) as string;
      const made = `begin ${text}end\n`;
      if (isUpToDate && (!isForced || found === oldTexts[place])) expect(found, story).toBe(oldTexts[place]);
      else expect(action === "append" ? found.slice(-made.length) : found, `${result} is stale: ${story}`).toBe(made);
    }
  }
}
