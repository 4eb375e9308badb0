import { expect, test } from "vitest";
import { commandNames, describeCommand } from "../../../../src/cli/command-table.js";
import { needs, runFnsh, runScript } from "../../../support/index.js";
import { INIT } from "../support.js";

const fish = (script: string) => runScript(script, { shell: "fish" });

needs("fish").test("every command and option of the help is offered", async () => {
  const offered = (line: string) => `echo (complete -C '${line}' | string split -f1 \\t)`;
  const lines = ["fnsh ", ...commandNames().map((command) => `fnsh ${command} --`)];
  const { stdout } = await fish([INIT.fish, ...lines.map(offered)].join("\n"));
  const options = commandNames().map((command) => describeCommand(command).options.map(({ name }) => `--${name}`));
  expect(stdout.split("\n", lines.length).map((line) => line.split(" ").sort())).toEqual(
    [commandNames(), ...options.map((names) => [...names, "--help"])].map((words) => words.sort()),
  );
});

test("the targets on offer are those that quote takes", async () => {
  const { stderr } = await runFnsh(["quote", "--for", "?", "a"]);
  const words = stderr.split("\n")[0].split(/\W+/);
  const [{ choices }] = describeCommand("quote").options;
  expect(words.slice(words.indexOf(choices[0]), words.indexOf("got")).filter((word) => word !== "or")).toEqual(choices);
});

needs("bash").test("bash leaves the completion of a name that is taken", async () => {
  const { stdout } = await runScript(`map() { :; }; complete -W mine map; ${INIT.bash}; complete -p map each`);
  expect(stdout).toMatch(/^complete -W 'mine' map\n.*__fnsh_complete each\n$/);
});

needs("fish").test("fish gets the names that are free", async () => {
  const { stdout, stderr } = await fish(`
    function map; echo mine; end; complete -c map -fa kept
    ${INIT.fish}; ${INIT.fish}; echo $status
    map; complete -C 'map '; seq 3 | mapa '$1 * 2'; foldl 'echo $1$2' a b; type -q closure; or echo none`);
  expect([stdout, stderr]).toEqual(["0\nmine\nkept\n2\n4\n6\nab\nnone\n", ""]);
});

needs("fish").test("TEST in fish quotes every word, and keeps the status", async () => {
  const { stdout } = await fish(`${INIT.fish}; TEST false "it's" '' a\\n "'" -n; echo $status; TEST`);
  expect(stdout).toBe("TEST: 'false' 'it'\\''s' '' 'a\n' ''\\''' '-n'\n1\nTEST:\n");
});
